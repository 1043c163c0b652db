/** Numbers of the standard requests (USB 2.0, section 9.4; USB 3.2, section 9.4). */

export enum StandardRequest {
  GetStatus = 0,
  ClearFeature = 1,
  SetFeature = 3,
  SetAddress = 5,
  GetDescriptor = 6,
  SetDescriptor = 7,
  GetConfiguration = 8,
  SetConfiguration = 9,
  GetInterface = 10,
  SetInterface = 11,
  SynchFrame = 12,
  SetSel = 48,
  SetIsochDelay = 49,
}

export enum DescriptorType {
  Device = 1,
  Configuration = 2,
  String = 3,
  Interface = 4,
  Endpoint = 5,
  DeviceQualifier = 6,
  OtherSpeedConfiguration = 7,
  InterfacePower = 8,
  Otg = 9,
  Debug = 10,
  InterfaceAssociation = 11,
  Bos = 15,
  DeviceCapability = 16,
  Hid = 0x21,
  HidReport = 0x22,
  ClassInterface = 0x24,
  ClassEndpoint = 0x25,
  Hub = 0x29,
  SuperSpeedHub = 0x2a,
  SuperSpeedCompanion = 0x30,
  SuperSpeedPlusIsochronousCompanion = 0x31,
}

export enum RequestKind {
  Standard = 0,
  Class = 1,
  Vendor = 2,
  Reserved = 3,
}

export enum Recipient {
  Device = 0,
  Interface = 1,
  Endpoint = 2,
  Other = 3,
}

export const ENDPOINT_IN = 0x80;
/** The language id of a string descriptor. */
export const US_ENGLISH = 0x0409;

export const requestKind = (bmRequestType: number): RequestKind => (bmRequestType >> 5) & 3;
export const requestRecipient = (bmRequestType: number): Recipient => bmRequestType & 0x1f;
export const isDeviceToHost = (bmRequestType: number): boolean => (bmRequestType & 0x80) !== 0;
