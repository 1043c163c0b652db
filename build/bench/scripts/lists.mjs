// lists.pevs in plain JavaScript.

/** @type {number[]} */
const table = [];
/** @type {number[]} */
const seen = [];

/** @param {number} rounds */
function run(rounds) {
  let crc = 0;
  for (let byte = 0; byte < 256; byte++) {
    crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc & 1) * 0xa001);
    table.push(crc);
    seen.push(0);
  }
  let seed = 1;
  for (let round = 0; round < rounds; round++) {
    seed = (seed * 75 + 74) & 0xffff;
    crc = (crc >> 8) ^ table[(crc ^ seed) & 0xff];
    seen[crc & 0xff]++;
  }
  return `${crc} ${seen[crc & 0xff]}`;
}

console.log(run(Number(process.argv[2])));
