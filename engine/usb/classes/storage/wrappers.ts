/** The wrappers of the bulk-only transport, before and after each command's data. */
export const COMMAND_WRAPPER = { bytes: 31, signature: 0x43425355, isIn: false };
export const STATUS_WRAPPER = { bytes: 13, signature: 0x53425355, isIn: true };
