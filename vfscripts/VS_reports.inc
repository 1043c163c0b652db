# Functions that print the current event. VSTools.inc includes this file.
# Each Report...EventInfo function that names a kind of event is silent for the other kinds.

%include "VS_names.inc"

# Prints a line with the index, level, channel, kind, speed, direction, time and duration, and another with any errors.
ReportEventInfo()
{
    ReportText(FormatEx(
        "TraceEvent:# %04d, Level: %d, Channel: %s, Event: %s, Speed: %s, Dir: %s, Time: %s, Duration: %s", in.Index,
        in.Level, GetChannelName(), GetEventName(), GetSpeedDesc(in.Speed), GetDirectionDesc(in.Direction),
        TimeToText(in.Time), TimeToText(in.Duration)));
    if (in.Errors) ReportText(Format("Errors: 0x%08X", in.Errors));
}

# Prints the size of in.Payload and its bytes in hexadecimal, 20 to a line.
ShowPayload()
{
    if (in.PayloadLength == null) return null;
    ReportText(Format("Payload( %d byte(s) ):", in.PayloadLength));
    VS_ReportBytes(in.Payload);
}

# Prints the kind and length of a bus condition.
ReportBusConditionEventInfo()
{
    if (in.TraceEvent != _USB2_BUS_CONDITION) return null;
    ReportText(FormatEx("BusCondition: %s, Duration: %d ns", GetBusConditionDesc(in.BusCondition), in.BusCondDuration));
}

# Prints the PID and fields of a USB 2 packet, and any payload.
ReportUSB2PktEventInfo()
{
    if (in.Pid == null) return null;
    ReportText("Pid: " + GetPidDesc(in.Pid) + select
    {
        in.TraceEvent == _USB2_TOKEN : FormatEx(", Addr: %d, Endp: %d, CRC5: 0x%02X", in.Addr, in.Endp, in.CRC5);
        in.TraceEvent == _USB2_SOF :
            FormatEx(", FrmNum: %d, MicroFrmNum: %d, CRC5: 0x%02X", in.FrmNum, in.MicroFrmNum, in.CRC5);
        in.TraceEvent == _USB2_DATA : Format(", CRC16: 0x%04X", in.CRC16);
        in.TraceEvent == _USB2_SPLIT : FormatEx(", %s, CRC5: 0x%02X", VS_SplitText(), in.CRC5);
        in.TraceEvent == _USB2_LPM :
            FormatEx(", BESL: %d, bLinkState: %d, bRemoteWake: %d, Reserved: %d, CRC5: 0x%02X", in.BESL, in.bLinkState,
            in.bRemoteWake, in.Reserved, in.CRC5);
        default : "";
    });
    ShowPayload();
}

# Prints the members of a transaction, and any request and payload.
ReportTraEventInfo()
{
    if (in.Level != _TRA) return null;
    ReportText(FormatEx("%s, Complete: %d, TraCompletionFlg: %s, Split: %d", VS_TransactionText(), in.Complete,
        VS_PidText(in.TraCompletionFlg), in.Split));
    if (in.Split) ReportText(VS_SplitText());
    VS_ReportContents();
}

# Prints the members of a split transaction, and any request and payload.
ReportSplitTraEventInfo()
{
    if (in.Level != _SPL_TRA) return null;
    ReportText(FormatEx("%s, HubAddr: %d, Port: %d, TraStalled: %d, TraHalted: %d", VS_TransactionText(), in.HubAddr,
        in.Port, in.TraStalled, in.TraHalted));
    VS_ReportContents();
}

# Prints the members of a transfer, and any request and payload.
ReportXferEventInfo()
{
    if (in.Level != _XFER) return null;
    ReportText(FormatEx("XferType: %s, Addr: %d, Endp: %d, Error: %d, Completed: %d, Halted: %d",
        GetXferTypeDescr(in.XferType), in.Addr, in.Endp, in.Error, in.Completed, in.Halted));
    VS_ReportContents();
}

# Prints the repeat count of a training set, and the link functions of a TS1 or TS2.
ReportUsb3TSEventInfo()
{
    if (in.TraceEvent == _USB3_TSEQ) ReportText(Format("Count: %d", in.Count));
    if (in.TraceEvent != _USB3_TS1 && in.TraceEvent != _USB3_TS2) return null;
    ReportText(FormatEx(
        "Count: %d, Reset: %d, SSDisable: %d, Loopback: %d, ScrDisable: %d, Rsvd: %d, LnkFunctionality: 0x%02X",
        in.Count, in.Reset, in.SSDisable, in.Loopback, in.ScrDisable, in.Rsvd, in.LnkFunctionality));
}

# Prints the kind and length of an LFPS burst.
ReportLFPSEventInfo()
{
    if (in.TraceEvent == _USB3_LFPS) ReportText(FormatEx("Type: %s, Duration: %d ns", GetLfpsDesc(in.Type),
        in.Duration));
}

# Prints the length of an electrical idle.
ReportEIdleEventInfo()
{
    if (in.TraceEvent == _USB3_E_IDLE) ReportText(Format("Duration: %d ns", in.Duration));
}

# Prints the number of inter-packet symbols, and the one at this index (by default 0).
ReportIPSEventInfo(index)
{
    if (in.TraceEvent != _USB3_IPS) return null;
    if (index == null) index = 0;
    ReportText(FormatEx("NumOfSymbols: %d, Symbol %d: 0x%03X, RD: %s, RDError: %d, Invalid: %d", in.NumOfSymbols, index,
        GetSymbol(index), GetRDDescription(GetSymbolRD(index)), SymbolHasRDError(index), IsInvalidSymbol(index)));
}

# Prints the name of a link command.
ReportLnkCmdEventInfo()
{
    if (in.TraceEvent == _USB3_LINK_CMD) ReportText("LnkCmd: " + GetUsb3LnkCmdDesc(in.LnkCmd));
}

# Prints the number of symbols in a skip sequence.
ReportSKPSeqEventInfo()
{
    if (in.TraceEvent == _USB3_SKP_SEQ) ReportText(Format("Count: %d", in.Count));
}

# Prints the subtype of a link management packet.
ReportLMPEventInfo()
{
    if (in.TraceEvent == _USB3_LMP_PKT) ReportText("SubType: " + GetUsb3LmpSubTypeDesc(in.SubType));
}

# Prints the subtype and destination of a transaction packet.
ReportTPEventInfo()
{
    if (in.TraceEvent != _USB3_TP_PKT) return null;
    ReportText(FormatEx("SubType: %s, Addr: %d, Endp: %d, Dir: %s, StreamID: %d", GetUsb3TpSubTypeDesc(in.SubType),
        in.Addr, in.Endp, GetTPDirDesc(in.Dir), in.StreamID));
}

# Prints the fields of an isochronous timestamp packet.
ReportITPEventInfo()
{
    if (in.TraceEvent != _USB3_ITP_PKT) return null;
    ReportText(FormatEx("BusICounter: %d, Delta: %d, BusIAdjCtrl: %d", in.BusICounter, in.Delta, in.BusIAdjCtrl));
}

# Prints the header, CRC and payload of a USB 3 data packet.
ReportDPEventInfo()
{
    if (in.TraceEvent != _USB3_DP_PKT) return null;
    ReportText(FormatEx("Addr: %d, Endp: %d, Dir: %s, SeqN: %d, DataLength: %d, StreamID: %d, CRC32: 0x%08X", in.Addr,
        in.Endp, GetTPDirDesc(in.Dir), in.SeqN, in.DataLength, in.StreamID, in.CRC32));
    ShowPayload();
}

# Silent: a data header is never an event of its own. ReportDPEventInfo prints it.
ReportDPHEventInfo() {}

# Silent: a data payload is never an event of its own. ReportDPEventInfo prints it.
ReportDPPEventInfo() {}

# Silent: there are no SCSI events.
ReportSCSIEventInfo() {}

# Silent: there are no BRST events.
ReportBRSTEventInfo() {}

# Silent: there are no BERC events.
ReportBERCEventInfo() {}

# Silent: there are no BCNT events.
ReportBCNTEventInfo() {}

# Silent: there are no SYNC events.
ReportSYNCEventInfo() {}

# Silent: there are no SDS events.
ReportSDSEventInfo() {}

# Silent: there are no SSIC bus conditions.
ReportSSICBCEventInfo() {}

# Silent: there are no SSIC packets.
ReportSSICLSPktEventInfo() {}

# The last two parameters are working variables, which must not touch a script's globals of the same name.
VS_ReportBytes(bytes, position, line)
{
    for (position = 0; position < sizeof(bytes); position++)
    {
        line += Format("%02X ", bytes[position]);
        if (position % 20 == 19 || position + 1 == sizeof(bytes))
        {
            ReportText(line);
            line = "";
        }
    }
}

VS_PidText(pid)
{
    if (pid) return GetPidDesc(pid);
    return "none";
}

VS_SplitText()
{
    return FormatEx("HubAddr: %d, SC: %d, Port: %d, S: %d, E: %d, ET: %s", in.HubAddr, in.SC, in.Port, in.S, in.E,
        GetSplitETDesc(in.ET));
}

VS_TransactionText()
{
    return FormatEx("TraToken: %s, Addr: %d, Endp: %d, Errors: %s, XferType: %s, FirstInXfer: %d, LastInXfer: %d",
        VS_PidText(in.TraToken), in.Addr, in.Endp, GetTraErrorDescr(in.Errors), GetXferTypeDescr(in.XferType),
        in.FirstInXfer, in.LastInXfer);
}

VS_ReportContents()
{
    if (in.CtrlDirection == 0) ReportText("CtrlDirection: host to device");
    if (in.CtrlDirection == 1) ReportText("CtrlDirection: device to host");
    if (in.bRequest != null)
    {
        ReportText(FormatEx(
            "ReqType: %d, ReqRecipient: %s, bRequest: 0x%02X, wValue: 0x%04X, wIndex: 0x%04X, wLength: %d", in.ReqType,
            GetReqRecipientDesc(in.ReqRecipient), in.bRequest, in.wValue, in.wIndex, in.wLength));
    }
    if (in.DataPid) ReportText("DataPid: " + GetPidDesc(in.DataPid));
    if (in.PayloadLength) ShowPayload();
}
