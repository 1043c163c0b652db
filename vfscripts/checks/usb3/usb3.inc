# What the USB 3 link checks share. They keep their state in pairs, indexed by HOST and DEVICE.

%include "../checks.inc"

const HOST = 0;
const DEVICE = 1;
const SIDE_NAMES = ["host", "device"];

# With one of these errors, the fields of a header or link command mean nothing.
const UNREADABLE = USB3_CRC5_ERROR | USB3_CRC16_ERROR | USB3_LC_DATA_SYMBOL_ERROR | USB3_BAD_HEADER_PKT_LENGTH;

# Who sent the current event: the downstream port, on the host's side, or the upstream port of a device or hub.
Sender()
{
    if (in.Channel == _USB3_TX) return HOST;
    return DEVICE;
}

Partner(side)
{
    return 1 - side;
}

SendTrainingSets()
{
    SendTraceEvent(_USB3_TSEQ);
    SendTraceEvent(_USB3_TS1);
    SendTraceEvent(_USB3_TS2);
}

IsTrainingSet()
{
    return in.TraceEvent == _USB3_TSEQ || in.TraceEvent == _USB3_TS1 || in.TraceEvent == _USB3_TS2;
}

# Damaged ones too, since a check has to know what it has missed.
SendHeadersAndCommands()
{
    SendPktsWithBadCRC(1);
    SendTraceEvent(_USB3_LINK_CMD);
    SendTraceEvent(_USB3_LMP_PKT);
    SendTraceEvent(_USB3_ITP_PKT);
    SendTraceEvent(_USB3_TP_PKT);
    SendTraceEvent(_USB3_DP_PKT);
    SendTraceEvent(_USB3_OTHER_PKT);
}

# A payload without a header is a _USB3_OTHER_PKT too.
IsStrayPayload()
{
    return in.TraceEvent == _USB3_OTHER_PKT && GetDecodedPktField("Header") != "";
}

IsLgood(command)
{
    return command >= LGOOD_0 && command <= LGOOD_7;
}

IsLgo(command)
{
    return command >= LGO_U1 && command <= LGO_U3;
}
