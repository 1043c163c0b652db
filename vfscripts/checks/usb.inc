# What the checks above the USB 3 link share: USB's numbers, names for messages, and trust in the recording.

%include "checks.inc"

const STANDARD_REQUEST = 0;
const CLASS_REQUEST = 1;

const CLEAR_FEATURE = 1;
const SET_ADDRESS = 5;
const GET_DESCRIPTOR = 6;
const SET_CONFIGURATION = 9;
const SET_INTERFACE = 11;

const DEVICE_DESCRIPTOR = 1;
const CONFIGURATION_DESCRIPTOR = 2;
const STRING_DESCRIPTOR = 3;
const INTERFACE_DESCRIPTOR = 4;
const ENDPOINT_DESCRIPTOR = 5;
const QUALIFIER_DESCRIPTOR = 6;
const OTHER_SPEED_DESCRIPTOR = 7;
const BOS_DESCRIPTOR = 15;

const CDC_CLASS = 2;
const HID_CLASS = 3;
const STORAGE_CLASS = 8;

const FRAME_MASK = 0x7FF;

const REQUEST_NAMES = Map([[0, "GET_STATUS"], [1, "CLEAR_FEATURE"], [3, "SET_FEATURE"], [5, "SET_ADDRESS"],
    [6, "GET_DESCRIPTOR"], [7, "SET_DESCRIPTOR"], [8, "GET_CONFIGURATION"], [9, "SET_CONFIGURATION"],
    [10, "GET_INTERFACE"], [11, "SET_INTERFACE"], [12, "SYNCH_FRAME"], [48, "SET_SEL"], [49, "SET_ISOCH_DELAY"]]);
const DESCRIPTOR_NAMES = Map([[1, "device"], [2, "configuration"], [3, "string"], [4, "interface"], [5, "endpoint"],
    [6, "device qualifier"], [7, "other-speed configuration"], [11, "interface association"], [15, "BOS"],
    [0x22, "HID report"], [0x30, "endpoint companion"]]);
const SPEED_NAMES = Map([[_LS, "low speed"], [_FS, "full speed"], [_HS, "high speed"], [_SS, "SuperSpeed"]]);
const TYPE_NAMES = Map([[_X_CONTROL, "control"], [_X_ISO, "isochronous"], [_X_BULK, "bulk"],
    [_X_INTERRUPT, "interrupt"]]);

const MADE_UP_TIMES = "the timestamps of this capture are not real bus times";

NameIn(names, key, otherwise)
{
    if (names[key] == null) return otherwise;
    return names[key][1];
}

DescriptorName(type)
{
    return NameIn(DESCRIPTOR_NAMES, type, Format("type 0x%02X", type));
}

PidName(pid)
{
    if (pid == PID_IN) return "IN";
    return GetPidDesc(pid);
}

# Such as "address 3 endpoint 1 IN", for an event above the packet level.
EndpointName()
{
    name = FormatEx("address %d endpoint %d", in.Addr, in.Endp);
    if (in.XferType == _X_CONTROL) return name;
    if (in.Direction == _IN) return name + " IN";
    return name + " OUT";
}

# Such as "GET_DESCRIPTOR (device) to address 3", for a control transfer or its SETUP.
RequestName()
{
    return NameOfRequest(in.ReqType, in.bRequest, in.wValue);
}

NameOfRequest(type, code, value)
{
    name = FormatEx("%s request 0x%02X", ["Standard", "Class", "Vendor", "Reserved"][type], code);
    if (type == STANDARD_REQUEST) name = NameIn(REQUEST_NAMES, code, name);
    if (type == STANDARD_REQUEST && code == GET_DESCRIPTOR) name += " (" + DescriptorName(value >> 8) + ")";
    return FormatEx("%s to address %d", name, in.Addr);
}

IsRequest(code)
{
    return in.HasRequest && in.bRequest == code && in.ReqType == STANDARD_REQUEST;
}

IsReadOf(type)
{
    return IsRequest(GET_DESCRIPTOR) && in.CtrlDirection == 1 && in.ReqRecipient == RCP_DEVICE
        && (in.wValue >> 8) == type;
}

# Whether the transfer succeeded and the capture has all of it, so that whatever it lacks is its sender's fault.
IsWholeTransfer()
{
    return in.XferStatus == _XFER_COMPLETED && !in.DataMissing && !in.StartMissing && in.DoubtsWithin == 0;
}

# Whether a packet of the current transaction has a wrong CRC or length.
IsDamagedTransaction()
{
    error = in.Errors;
    return error == EC_ERROR_CRC5 || error == EC_ERROR_CRC16 || error == EC_ERROR_BAD_PKT_LEN;
}

# Unfinished ones too. Without a type, all of them.
SendTransfers(type)
{
    SendLevel(_XFER);
    SendTransfer(type, _ANY, _ANY, _ANY);
}

# For a check of USB 2 packets or transactions. Those of USB 3 carry the same PIDs, but follow other rules.
SendUsb2Level(level)
{
    SendLevelOnly(level);
    SendChannelOnly(_USB2);
    if (GetEventCount(_PKT) == 0 && TraceHas(_TRACE_HOST_SIDE)) CannotShow("a host-side capture has no packets");
}

HasRealTimes()
{
    return !TraceHas(_TRACE_SQUEEZED_TIMES) && !TraceHas(_TRACE_STRETCHED_TIMES);
}

# By how many whole microseconds the difference of two timestamps may be off.
TimeErrorUs()
{
    return GetTimeResolution() / MICRO_SECS + 1;
}

# Little-endian fields of raw bytes.
Word(bytes, at)
{
    return bytes[at] | (bytes[at + 1] << 8);
}

DoubleWord(bytes, at)
{
    return Word(bytes, at) | (Word(bytes, at + 2) << 16);
}

HexText(bytes, count)
{
    text = "";
    for (at = 0; at < count && at < sizeof(bytes); at++)
    {
        if (at > 0) text += " ";
        text += Format("%02X", bytes[at]);
    }
    return text;
}
