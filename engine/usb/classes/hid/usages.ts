/** Names from the HID Usage Tables. A usage is its page in the high 16 bits and its id in the low. */
import { hex } from '../../../common/number-text.ts';
import { type Names, numbered } from '../text.ts';

const BUTTON_PAGE = 9;
const ORDINAL_PAGE = 10;
const FIRST_VENDOR_PAGE = 0xff00;

const PAGES: Names = {
  ...numbered(1, 'Generic Desktop|Simulation|VR|Sport|Game|Generic Device|Keyboard|LED|Button|Ordinal|Telephony'),
  ...numbered(0x0c, 'Consumer|Digitizers|Haptics|Physical Input Device|Unicode'),
  0x14: 'Auxiliary Display',
  0x20: 'Sensors',
  0x40: 'Medical Instrument',
  0x59: 'Lighting',
  ...numbered(0x80, 'Monitor|Monitor Enumerated|VESA Virtual Controls||Power|Battery System'),
  ...numbered(0x8c, 'Barcode Scanner|Scales|Magnetic Stripe Reader||Camera Control|Arcade'),
  0xf1d0: 'FIDO',
};

const functionKeys = (first: number): string => Array.from({ length: 12 }, (_, at) => `F${first + at}`).join('|');

const KEYS: Names = {
  ...numbered(1, 'ErrorRollOver|POSTFail|ErrorUndefined'),
  ...numbered(4, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890'.split('').join('|')),
  ...numbered(0x28, 'Enter|Escape|Backspace|Tab|Space|Minus|Equals|Left Bracket|Right Bracket|Backslash|Non-US Hash'),
  ...numbered(0x33, `Semicolon|Quote|Grave|Comma|Period|Slash|Caps Lock|${functionKeys(1)}`),
  ...numbered(0x46, 'Print Screen|Scroll Lock|Pause|Insert|Home|Page Up|Delete|End|Page Down'),
  ...numbered(0x4f, 'Right Arrow|Left Arrow|Down Arrow|Up Arrow|Num Lock'),
  ...numbered(
    0x54,
    '/ * - + Enter 1 2 3 4 5 6 7 8 9 0 .'
      .split(' ')
      .map((key) => `Keypad ${key}`)
      .join('|'),
  ),
  ...numbered(0x64, `Non-US Backslash|Application|Power|Keypad =|${functionKeys(13)}`),
  ...numbered(0x74, 'Execute|Help|Menu|Select|Stop|Again|Undo|Cut|Copy|Paste|Find|Mute|Volume Up|Volume Down'),
  ...numbered(0x90, 'LANG1|LANG2|LANG3|LANG4|LANG5'),
  ...numbered(0xe0, 'Left Control|Left Shift|Left Alt|Left GUI|Right Control|Right Shift|Right Alt|Right GUI'),
};

const USAGES: Readonly<Record<number, Names | undefined>> = {
  0x01: {
    ...numbered(1, 'Pointer|Mouse||Joystick|Gamepad|Keyboard|Keypad|Multi-axis Controller'),
    ...numbered(
      0x30,
      'X|Y|Z|Rx|Ry|Rz|Slider|Dial|Wheel|Hat Switch|Counted Buffer|Byte Count|Motion Wakeup|Start|Select',
    ),
    ...numbered(0x40, 'Vx|Vy|Vz|Vbrx|Vbry|Vbrz|Vno|Feature Notification|Resolution Multiplier'),
    ...numbered(0x80, 'System Control|System Power Down|System Sleep|System Wake Up'),
    ...numbered(0x90, 'D-pad Up|D-pad Down|D-pad Right|D-pad Left'),
  },
  0x02: { 0xba: 'Rudder', 0xbb: 'Throttle', ...numbered(0xc4, 'Accelerator|Brake|Clutch|Shifter|Steering') },
  0x06: numbered(0x20, 'Battery Strength|Wireless Channel|Wireless ID'),
  0x07: KEYS,
  0x08: {
    ...numbered(1, 'Num Lock|Caps Lock|Scroll Lock|Compose|Kana|Power|Shift|Do Not Disturb|Mute'),
    ...numbered(0x17, 'Off-Hook|Ring|Message Waiting'),
  },
  0x0b: {
    ...numbered(1, 'Phone|Answering Machine|Message Controls|Handset|Headset|Key Pad'),
    ...numbered(0x20, 'Hook Switch|Flash|Feature|Hold|Redial|Transfer|Drop'),
    0x2f: 'Phone Mute',
  },
  0x0c: {
    0x01: 'Consumer Control',
    ...numbered(0x30, 'Power|Reset|Sleep'),
    ...numbered(0x6f, 'Brightness Increment|Brightness Decrement'),
    ...numbered(0xb0, 'Play|Pause|Record|Fast Forward|Rewind|Scan Next Track|Scan Previous Track|Stop|Eject'),
    ...numbered(0xcd, 'Play/Pause|Play/Skip|Voice Command'),
    ...numbered(0xe0, 'Volume|Balance|Mute|Bass|Treble|Bass Boost||||Volume Increment|Volume Decrement'),
    0x183: 'AL Consumer Control Configuration',
    0x18a: 'AL Email Reader',
    0x192: 'AL Calculator',
    0x194: 'AL Local Machine Browser',
    ...numbered(0x221, 'AC Search|AC Go To|AC Home|AC Back|AC Forward|AC Stop|AC Refresh|||AC Bookmarks'),
    0x238: 'AC Pan',
  },
  0x0d: {
    ...numbered(1, 'Digitizer|Pen|Light Pen|Touch Screen|Touch Pad'),
    ...numbered(0x20, 'Stylus|Puck|Finger'),
    ...numbered(0x30, 'Tip Pressure|Barrel Pressure|In Range|Touch'),
    ...numbered(0x3b, 'Battery Strength|Invert|X Tilt|Y Tilt|Azimuth|Altitude|Twist|Tip Switch||Barrel Switch|Eraser'),
    ...numbered(0x47, 'Confidence|Width|Height'),
    ...numbered(0x51, 'Contact Identifier|Device Mode|Device Identifier|Contact Count|Contact Count Maximum|Scan Time'),
  },
};

export function pageName(page: number): string {
  return PAGES[page] ?? `${page >= FIRST_VENDOR_PAGE ? 'Vendor' : 'Page'} ${hex(page, 4)}`;
}

export function isVendorUsage(usage: number): boolean {
  return usage >>> 16 >= FIRST_VENDOR_PAGE;
}

export function usageName(usage: number): string {
  const [page, id] = [usage >>> 16, usage & 0xffff];
  if (page === BUTTON_PAGE || page === ORDINAL_PAGE) return `${PAGES[page]} ${id}`;
  return USAGES[page]?.[id] ?? `${isVendorUsage(usage) ? 'Vendor' : pageName(page)} usage ${hex(id)}`;
}
