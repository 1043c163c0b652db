import { rmSync } from 'node:fs';
import { join } from 'node:path';

const ICONS = 'build/package/icons';
const LARGEST_ICON = `${ICONS}/1024x1024.png`;

const CAPTURE = { role: 'Viewer', rank: 'Alternate' };
const SCRIPT = { description: 'Verification script', role: 'Editor', rank: 'Default' };

// One extension an entry, as Linux's MIME files need. Busproof also reads .csv, .txt, .vcd and .inc, but most such
// files have nothing to do with USB.
const FILE_ASSOCIATIONS = [
  { ...CAPTURE, ext: 'pcap', description: 'Packet capture', mimeType: 'application/vnd.tcpdump.pcap' },
  { ...CAPTURE, ext: 'pcapng', description: 'Packet capture', mimeType: 'application/x-pcapng' },
  { ...CAPTURE, ext: 'tdc', description: 'Total Phase capture', mimeType: 'application/x-totalphase-tdc' },
  { ...SCRIPT, ext: 'pevs', mimeType: 'text/x-pevs' },
  { ...SCRIPT, ext: 'vse', mimeType: 'text/x-vse' },
].map((association) => ({ ...association, name: `Busproof ${association.ext} file` }));

/** For electron-builder. Paths start at the checkout. */
export const CONFIGURATION = {
  appId: 'org.busproof.Busproof',
  copyright: 'Copyright © The Busproof contributors',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  publish: null,
  extraMetadata: {
    type: 'commonjs',
    author: { name: 'The Busproof contributors' },
    desktopName: 'busproof-desktop.desktop',
    // A .deb must name one, and the installed manual is the only one that there is.
    homepage: 'file:///opt/Busproof/resources/app/docs',
  },
  files: ['LICENSE', 'dist', '!dist/{.stamps,types,cli.js,index.js}', 'docs', 'vfscripts', '!**/{*.test.ts,testing}'],
  // The shipped scripts must be real files: they are watched, and handed to external editors.
  asar: false,
  // Everything is bundled, so there are no node_modules to collect.
  beforeBuild: () => false,
  afterExtract: removeStandInApp,
  fileAssociations: FILE_ASSOCIATIONS,
  linux: {
    target: ['AppImage', 'deb'],
    // `busproof` is the command line.
    executableName: 'busproof-desktop',
    syncDesktopName: true,
    icon: ICONS,
    category: 'Development',
    synopsis: 'USB trace analyzer',
    maintainer: 'The Busproof contributors',
  },
  win: { target: 'nsis', icon: LARGEST_ICON },
  // File associations need an installation for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
  mac: { target: 'dmg', icon: LARGEST_ICON, category: 'public.app-category.developer-tools' },
};

/**
 * The fallback runtime holds build/runtime/default-app where the packaged app belongs.
 * @param {{ appOutDir: string }} context
 */
function removeStandInApp({ appOutDir }) {
  rmSync(join(appOutDir, 'resources', 'app'), { recursive: true, force: true });
}
