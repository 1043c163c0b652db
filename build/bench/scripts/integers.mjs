// integers.pevs in plain JavaScript.

/**
 * @param {number} crc
 * @param {number} byte
 */
function update(crc, byte) {
  crc = crc ^ byte;
  for (let bit = 0; bit < 8; bit++) {
    if (crc & 1) crc = (crc >> 1) ^ 0xa001;
    else crc = crc >> 1;
  }
  return crc;
}

/** @param {number} rounds */
function run(rounds) {
  let crc = 0xffff;
  let seed = 1;
  for (let round = 0; round < rounds; round++) {
    seed = (seed * 75 + 74) % 65537;
    crc = update(crc, seed & 0xff);
  }
  return crc;
}

console.log(run(Number(process.argv[2])));
