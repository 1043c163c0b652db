/** What Linux must provide. Windows and macOS bring all that Electron needs. */
import { spawnSync } from 'node:child_process';
import { announce, isOnPath, runQuietly, SetupError } from './commands.mjs';

/** @typedef {'apt-get' | 'dnf' | 'pacman'} Manager */
/** @typedef {{ isPresent(): boolean } & Record<Manager, string>} Need */

/** @type {Record<Manager, string>} */
const INSTALL = {
  'apt-get': 'apt-get update && sudo apt-get install -y',
  dnf: 'dnf install -y',
  pacman: 'pacman -S --needed',
};

/** @type {Need[]} */
export const FOR_WINDOW = [
  { isPresent: () => hasLibrary('libgtk-3.so.0'), 'apt-get': 'libgtk-3-0', dnf: 'gtk3', pacman: 'gtk3' },
  { isPresent: () => hasLibrary('libnss3.so'), 'apt-get': 'libnss3', dnf: 'nss', pacman: 'nss' },
  { isPresent: () => hasLibrary('libasound.so.2'), 'apt-get': 'libasound2', dnf: 'alsa-lib', pacman: 'alsa-lib' },
  { isPresent: () => hasLibrary('libgbm.so.1'), 'apt-get': 'libgbm1', dnf: 'mesa-libgbm', pacman: 'mesa' },
];

/** @type {Need[]} */
export const FOR_VIRTUAL_DISPLAY = [
  { isPresent: () => isOnPath('xvfb-run'), 'apt-get': 'xvfb', dnf: 'xorg-x11-server-Xvfb', pacman: 'xorg-server-xvfb' },
  { isPresent: () => isOnPath('xauth'), 'apt-get': 'xauth', dnf: 'xorg-x11-xauth', pacman: 'xorg-xauth' },
];

/**
 * Installs what is missing when running as root with apt. Otherwise it names the one command that does.
 * @param {Need[]} needs
 */
export function ensureSystemPackages(needs) {
  const missing = process.platform === 'linux' ? needs.filter((need) => !need.isPresent()) : [];
  if (missing.length === 0) return;
  const manager = /** @type {Manager[]} */ (Object.keys(INSTALL)).find(isOnPath);
  if (manager === 'apt-get' && process.getuid?.() === 0) return installWithApt(missing.map((need) => need[manager]));

  const names = missing.map((need) => need[manager ?? 'apt-get']);
  if (!manager) throw new SetupError(`Install your system's equivalents of these Debian packages: ${names.join(' ')}`);
  const exact = manager === 'apt-get' ? names.map(currentAptName) : names;
  throw new SetupError(
    `Some system packages are missing. Install them with:\n  sudo ${INSTALL[manager]} ${exact.join(' ')}`,
  );
}

/** @param {string[]} names */
function installWithApt(names) {
  announce(`installing system packages: ${names.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the update, though the others may hold all that is needed.
  spawnSync('apt-get', ['update'], { env });
  runQuietly('apt-get', ['install', '-y', '--no-install-recommends', ...names.map(currentAptName)], { env });
}

/**
 * Ubuntu 24.04 and Debian 13 renamed many libraries.
 * @param {string} name
 */
function currentAptName(name) {
  return String(spawnSync('apt-cache', ['show', `${name}t64`]).stdout).includes('Package:') ? `${name}t64` : name;
}

/** @param {string} file */
function hasLibrary(file) {
  const { status, stdout } = spawnSync(isOnPath('ldconfig') ? 'ldconfig' : '/sbin/ldconfig', ['-p']);
  // Where there is no way to tell, Electron itself will name what it lacks.
  return status !== 0 || String(stdout).includes(`${file} `);
}
