# Pairs each SOF with the one before it on its bus, and calls the check's OnSofPair(step, elapsed) with the change in
# frame number and the nanoseconds between them. A bus condition, a damaged SOF or a gap that the sniffer admits
# breaks the chain.

%include "../usb.inc"

# A longer silence may be a reset or a suspend, in which the host can stop its frame counter.
set MaxSilenceUs = 9500;

# The SOF before the current one. Its index is null where none can be relied on.
set LastIndex = null;
set LastFrame = 0;

# For a check to count SOFs with; 0 where the chain starts.
set SofsInFrame = 0;

set Gaps = 0;
set Bus = 0;
set OtherBuses = [];
set IsTimed = 0;

SendSofs()
{
    SendUsb2Level(_PKT);
    SendTraceEvent(_USB2_SOF);
    SendTraceEvent(_USB2_BUS_CONDITION);
    SendPktsWithBadCRC(1);
    IsTimed = HasRealTimes();
}

ProcessEvent()
{
    if (in.Bus != Bus) SwitchBus();
    if (in.TraceEvent != _USB2_SOF || in.Damaged)
    {
        LastIndex = null;
        return Complete();
    }

    frame = in.FrmNum;
    gaps = in.GapsBefore;
    if (LastIndex == null || gaps != Gaps) SofsInFrame = 0;
    else OnSofPair((frame - LastFrame) & FRAME_MASK, GetTimeSince(_PKT, LastIndex));
    LastIndex = in.Index;
    LastFrame = frame;
    Gaps = gaps;
    return Complete();
}

PeriodNs()
{
    if (in.Speed == _HS) return 125 * MICRO_SECS;
    return MILLI_SECS;
}

SwitchBus()
{
    OtherBuses[Bus] = [LastIndex, LastFrame, SofsInFrame];
    Bus = in.Bus;
    saved = OtherBuses[Bus];
    if (saved == null) saved = [null, 0, 0];
    LastIndex = saved[0];
    LastFrame = saved[1];
    SofsInFrame = saved[2];
}
