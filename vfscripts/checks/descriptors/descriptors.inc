# Hands each whole answer to GET_DESCRIPTOR to the check's OnDescriptor(type, bytes).

%include "../usb.inc"

# With a vendor ID, only that vendor's devices are judged, and those whose ID the trace lacks.
set OnlyVendorId = 0;

const CLASS_INTERFACE_DESCRIPTOR = 0x24;

# By descriptor type.
const SHORTEST_LENGTHS = Map([[2, 9], [4, 9], [5, 7], [7, 9], [11, 8], [15, 5], [16, 3], [0x30, 6]]);

# Numbered as in bmAttributes.
const CONTROL = 0;
const ISOCHRONOUS = 1;
const BULK = 2;
const INTERRUPT = 3;

OnStartScript()
{
    SendTransfers(_X_CONTROL);
}

ProcessEvent()
{
    if (!in.HasRequest || !IsReadOf(in.wValue >> 8) || IsOtherVendor()) return Complete();
    if (in.Halted) OnRefusal(in.wValue >> 8);
    else if (in.XferStatus == _XFER_COMPLETED && !IsWholeTransfer())
        LeaveOut("the capture holds only parts of the descriptors");
    else if (!IsWholeTransfer() || in.wLength == 0) return Complete();
    else if (in.DataBytes == 0) OnEmptyAnswer(in.wValue >> 8);
    # Bytes beyond wLength are the finding of request-length.
    else OnDescriptor(in.wValue >> 8, GetPayloadBytes(in.wLength));
    return Complete();
}

# A device may refuse a descriptor that it does not have. A check that cares replaces these two functions.
OnRefusal(type)
{
}

OnEmptyAnswer(type)
{
}

IsOtherVendor()
{
    if (OnlyVendorId == 0) return 0;
    device = GetStoredDescriptor(DEVICE_DESCRIPTOR);
    return sizeof(device) >= 10 && Word(device, 8) != OnlyVendorId;
}

IsConfiguration(type)
{
    return type == CONFIGURATION_DESCRIPTOR || type == OTHER_SPEED_DESCRIPTOR;
}

# Whether the device ended its answer itself. Otherwise the host asked for only the start, which is legal.
IsEndedByDevice(bytes)
{
    return sizeof(bytes) < in.wLength;
}

# Such as "The configuration descriptor of address 3".
Subject(type)
{
    return FormatEx("The %s descriptor of address %d", DescriptorName(type), in.Addr);
}

# The least bLength of a descriptor inside a configuration or BOS.
ShortestLength(type)
{
    length = SHORTEST_LENGTHS[type];
    if (length == null) return 2;
    return length[1];
}

# The offsets of the whole descriptors in an answer, up to the first that is cut off or has an impossible length.
Offsets(bytes)
{
    offsets = [];
    for (at = 0; at + 2 <= sizeof(bytes); at += bytes[at])
    {
        if (HasWrongLength(bytes, at) || at + bytes[at] > sizeof(bytes)) return offsets;
        offsets[sizeof(offsets)] = at;
    }
    return offsets;
}

# Audio 1.0 adds two bytes to an endpoint descriptor; the other standard ones have one length.
HasWrongLength(bytes, at)
{
    type = bytes[at + 1];
    # Most of a long configuration is class descriptors.
    if (type == CLASS_INTERFACE_DESCRIPTOR) return bytes[at] < 2;
    if (type == ENDPOINT_DESCRIPTOR) return bytes[at] != 7 && bytes[at] != 9;
    if (IsConfiguration(type) || type == INTERFACE_DESCRIPTOR || type == BOS_DESCRIPTOR)
        return bytes[at] != ShortestLength(type);
    return bytes[at] < ShortestLength(type);
}

# Where the descriptors that Offsets found end.
EndOf(bytes, offsets)
{
    if (sizeof(offsets) == 0) return 0;
    at = offsets[sizeof(offsets) - 1];
    return at + bytes[at];
}

# The speeds at which a descriptor may apply: one if the trace proves it, else all that are possible.
PossibleSpeeds(type)
{
    speed = in.ProvenSpeed;
    if (type == OTHER_SPEED_DESCRIPTOR || type == QUALIFIER_DESCRIPTOR)
    {
        if (speed == _HS) return [_FS];
        if (speed == _FS) return [_HS];
        return [_FS, _HS];
    }
    if (speed != 0) return [speed];
    Note("descriptors judged against every speed, as the trace does not prove one");
    if (TraceHas(_TRACE_HOST_SIDE) && GetStoredDescriptor(DEVICE_DESCRIPTOR) == null) return [_LS, _FS, _HS, _SS];
    return [_LS, _FS, _HS];
}

EndpointSubject(bytes, at)
{
    type = ["control", "isochronous", "bulk", "interrupt"][bytes[at + 3] & 3];
    return FormatEx("The %s endpoint 0x%02X of address %d", type, bytes[at + 2], in.Addr);
}
