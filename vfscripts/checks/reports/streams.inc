# Numbers the endpoints that a report tabulates, in the order in which they first appear.

%include "../usb.inc"

# By stream: a name such as "address 3 endpoint 1 IN", and the address in it.
set StreamNames = [];
set StreamAddresses = [];

# By device and endpoint address: the stream.
set Streams = [];

# The stream of the current transfer. It outlasts a change of configuration, which a pipe does not.
Stream()
{
    key = in.DeviceIndex * 32 + in.Endp * 2 + (in.Direction == _IN && in.XferType != _X_CONTROL);
    if (Streams[key] == null) Streams[key] = sizeof(StreamNames);
    stream = Streams[key];

    # A device starts at address 0, and is known by the one that it gets.
    if (StreamAddresses[stream] != in.Addr)
    {
        StreamAddresses[stream] = in.Addr;
        StreamNames[stream] = EndpointName();
        if (in.Bus != 0) StreamNames[stream] = Format("bus %d ", in.Bus) + EndpointName();
    }
    return stream;
}

# A count is [millions, rest], since an integer ends at 2,147,483,647.
AddToCount(count, amount)
{
    if (count == null) count = [0, 0];
    rest = count[1] + amount % 1000000;
    return [count[0] + amount / 1000000 + rest / 1000000, rest % 1000000];
}

CountText(count)
{
    if (count[0] == 0) return Format("%d", count[1]);
    return FormatEx("%d%06d", count[0], count[1]);
}
