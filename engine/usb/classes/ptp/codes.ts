/** The codes of the Picture Transfer Protocol (ISO 15740) and of its extension MTP. The top digit tells the kind. */
import { hex } from '../../../common/number-text.ts';
import { type Names, numbered } from '../text.ts';

const CODES: Names = {
  ...numbered(0x1001, 'GetDeviceInfo|OpenSession|CloseSession|GetStorageIDs|GetStorageInfo|GetNumObjects'),
  ...numbered(0x1007, 'GetObjectHandles|GetObjectInfo|GetObject|GetThumb|DeleteObject|SendObjectInfo|SendObject'),
  ...numbered(0x100e, 'InitiateCapture|FormatStore|ResetDevice|SelfTest|SetObjectProtection|PowerDown'),
  ...numbered(0x1014, 'GetDevicePropDesc|GetDevicePropValue|SetDevicePropValue|ResetDevicePropValue'),
  ...numbered(0x1018, 'TerminateOpenCapture|MoveObject|CopyObject|GetPartialObject|InitiateOpenCapture'),
  ...numbered(0x9801, 'GetObjectPropsSupported|GetObjectPropDesc|GetObjectPropValue|SetObjectPropValue'),
  ...numbered(0x9805, 'GetObjectPropList|SetObjectPropList|GetInterdependentPropDesc|SendObjectPropList'),
  ...numbered(0x9810, 'GetObjectReferences|SetObjectReferences'),

  ...numbered(0x2001, 'OK|GeneralError|SessionNotOpen|InvalidTransactionID|OperationNotSupported'),
  ...numbered(0x2006, 'ParameterNotSupported|IncompleteTransfer|InvalidStorageID|InvalidObjectHandle'),
  ...numbered(0x200a, 'DevicePropNotSupported|InvalidObjectFormatCode|StoreFull|ObjectWriteProtected|StoreReadOnly'),
  ...numbered(0x200f, 'AccessDenied|NoThumbnailPresent|SelfTestFailed|PartialDeletion|StoreNotAvailable'),
  ...numbered(0x2014, 'SpecificationByFormatUnsupported|NoValidObjectInfo|InvalidCodeFormat|UnknownVendorCode'),
  ...numbered(0x2018, 'CaptureAlreadyTerminated|DeviceBusy|InvalidParentObject|InvalidDevicePropFormat'),
  ...numbered(0x201c, 'InvalidDevicePropValue|InvalidParameter|SessionAlreadyOpen|TransactionCancelled'),
  0x2020: 'SpecificationOfDestinationUnsupported',

  ...numbered(0x3000, 'Undefined|Association|Script|Executable|Text|HTML|DPOF|AIFF|WAV|MP3|AVI|MPEG|ASF'),
  ...numbered(0x3801, 'EXIF/JPEG|TIFF/EP|FlashPix|BMP|CIFF||GIF|JFIF|PCD|PICT|PNG||TIFF|TIFF/IT|JP2|JPX'),

  ...numbered(0x4001, 'CancelTransaction|ObjectAdded|ObjectRemoved|StoreAdded|StoreRemoved|DevicePropChanged'),
  ...numbered(0x4007, 'ObjectInfoChanged|DeviceInfoChanged|RequestObjectTransfer|StoreFull|DeviceReset'),
  ...numbered(0x400c, 'StorageInfoChanged|CaptureComplete|UnreportedStatus'),
  0xc801: 'ObjectPropChanged',
};

export function codeName(code: number): string {
  return CODES[code] ?? hex(code, 4);
}
