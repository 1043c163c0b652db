/** One line of a decode: what the details pane shows, and what the script field functions look up by name. */
export interface Field {
  name: string;
  /** As displayed. It may come from the device, so it is never markup. */
  text: string;
  /** The raw value, where it fits in 32 bits. */
  value?: number;
  /** Where it lies in the decoded bytes; for a control transfer, those are the setup bytes and then the data. */
  bitOffset?: number;
  bitLength?: number;
  /** What is wrong with it. */
  problem?: string;
  children?: Field[];
}
