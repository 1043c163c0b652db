# Functions that turn a value into a short name. VSTools.inc includes this file.

%include "VS_constants.inc"

# The channel of the current event, as the name of its constant.
GetChannelName()
{
    return select
    {
        in.Channel == _USB2 : "_USB2";
        in.Channel == _USB3_RX : "_USB3_RX";
        in.Channel == _USB3_TX : "_USB3_TX";
        default : Format("%d", in.Channel);
    };
}

# The kind of the current event, as the name of its constant. A SOF is "_USB2_SOFS", as scripts expect.
GetEventName()
{
    return select
    {
        in.TraceEvent == _USB2_SOF : "_USB2_SOFS";
        in.TraceEvent == _USB2_TOKEN : "_USB2_TOKEN";
        in.TraceEvent == _USB2_DATA : "_USB2_DATA";
        in.TraceEvent == _USB2_HSK : "_USB2_HSK";
        in.TraceEvent == _USB2_SPLIT : "_USB2_SPLIT";
        in.TraceEvent == _USB2_PRE : "_USB2_PRE";
        in.TraceEvent == _USB2_LPM : "_USB2_LPM";
        in.TraceEvent == _USB2_BUS_CONDITION : "_USB2_BUS_CONDITION";
        in.TraceEvent == _USB2_OTHER : "_USB2_OTHER";
        in.TraceEvent == _T_SETUP : "_T_SETUP";
        in.TraceEvent == _T_IN : "_T_IN";
        in.TraceEvent == _T_OUT : "_T_OUT";
        in.TraceEvent == _T_OTHER : "_T_OTHER";
        in.TraceEvent == _X_CONTROL : "_X_CONTROL";
        in.TraceEvent == _X_ISO : "_X_ISO";
        in.TraceEvent == _X_BULK : "_X_BULK";
        in.TraceEvent == _X_INTERRUPT : "_X_INTERRUPT";
        in.TraceEvent == _X_OTHER : "_X_OTHER";
        in.TraceEvent == _USB3_TSEQ : "_USB3_TSEQ";
        in.TraceEvent == _USB3_TS1 : "_USB3_TS1";
        in.TraceEvent == _USB3_TS2 : "_USB3_TS2";
        in.TraceEvent == _USB3_LFPS : "_USB3_LFPS";
        in.TraceEvent == _USB3_E_IDLE : "_USB3_E_IDLE";
        in.TraceEvent == _USB3_IPS : "_USB3_IPS";
        in.TraceEvent == _USB3_LINK_CMD : "_USB3_LINK_CMD";
        in.TraceEvent == _USB3_SKP_SEQ : "_USB3_SKP_SEQ";
        in.TraceEvent == _USB3_SYMBOL_IDLE : "_USB3_SYMBOL_IDLE";
        in.TraceEvent == _USB3_ITP_PKT : "_USB3_ITP_PKT";
        in.TraceEvent == _USB3_LMP_PKT : "_USB3_LMP_PKT";
        in.TraceEvent == _USB3_TP_PKT : "_USB3_TP_PKT";
        in.TraceEvent == _USB3_DP_PKT : "_USB3_DP_PKT";
        in.TraceEvent == _USB3_OTHER_PKT : "_USB3_OTHER_PKT";
        default : Format("Unknown(%d)", in.TraceEvent);
    };
}

# The name of a PID, such as "SETUP". "IN " ends in a blank. On an LPM packet it names the sub-PID.
GetPidDesc(pid)
{
    if (in.SubPidPacket) return GetSubPidDesc(pid);
    return select
    {
        pid == PID_OUT : "OUT";
        pid == PID_IN : "IN ";
        pid == PID_SOF : "SOF";
        pid == PID_SETUP : "SETUP";
        pid == PID_DATA0 : "DATA0";
        pid == PID_DATA1 : "DATA1";
        pid == PID_DATA2 : "DATA2";
        pid == PID_MDATA : "MDATA";
        pid == PID_ACK : "ACK";
        pid == PID_NAK : "NAK";
        pid == PID_STALL : "STALL";
        pid == PID_NYET : "NYET";
        pid == PID_PRE : "PRE";
        pid == PID_SPLIT : "SPLIT";
        pid == PID_PING : "PING";
        pid == PID_EXT : "EXT";
        default : Format("Pid(0x%02X)", pid);
    };
}

# The name of the sub-PID of an extended token.
GetSubPidDesc(pid)
{
    if (pid == SUB_PID_LPM) return "LPM";
    return Format("Pid(0x%02X)", pid);
}

# A speed as the name of its constant.
GetSpeedDesc(speed)
{
    return select
    {
        speed == _LS : "_LS";
        speed == _FS : "_FS";
        speed == _HS : "_HS";
        speed == _SS : "_SS";
        speed == _SSP : "_SSP";
        speed == _SSIC_LS : "_SSIC_LS";
        speed == _SSIC_HS : "_SSIC_HS";
        default : Format("UNK(%d)", speed);
    };
}

# A direction as the name of its constant.
GetDirectionDesc(direction)
{
    return select
    {
        direction == _IN : "_IN";
        direction == _OUT : "_OUT";
        direction == _BOTH : "_BOTH";
        default : Format("UNK(%d)", direction);
    };
}

# A bus condition as the name of its constant.
GetBusConditionDesc(condition)
{
    return select
    {
        condition == _CHIRP_K : "_CHIRP_K";
        condition == _CHIRP_J : "_CHIRP_J";
        condition == _FS_K_ON_HS : "_FS_K_ON_HS";
        condition == _FS_J_ON_HS : "_FS_J_ON_HS";
        condition == _SUSPEND : "_SUSPEND";
        condition == _RESUME : "_RESUME";
        condition == _SE1 : "_SE1";
        condition == _SE0 : "_SE0";
        condition == _VBUS_VOLTAGE_CHANGE : "_VBUS_VOLTAGE_CHANGE";
        default : Format("UNK(%d)", condition);
    };
}

# The endpoint type of a SPLIT: "CTRL", "ISO", "BULK" or "INT".
GetSplitETDesc(type)
{
    return select
    {
        type == SET_CTRL : "CTRL";
        type == SET_ISO : "ISO";
        type == SET_BULK : "BULK";
        type == SET_INT : "INT";
        default : Format("UNK(%d)", type);
    };
}

# The error of a transaction as the name of its constant.
GetTraErrorDescr(code)
{
    return select
    {
        code == EC_NO_ERROR : "EC_NO_ERROR";
        code == EC_ERROR_BITSTUFF : "EC_ERROR_BITSTUFF";
        code == EC_ERROR_CRC5 : "EC_ERROR_CRC5";
        code == EC_ERROR_CRC16 : "EC_ERROR_CRC16";
        code == EC_ERROR_BAD_PKT_LEN : "EC_ERROR_BAD_PKT_LEN";
        code == EC_ERROR_TOGGLE : "EC_ERROR_TOGGLE";
        code == EC_ERROR_TURNAROUND : "EC_ERROR_TURNAROUND";
        code == EC_ERROR_MOD_8 : "EC_ERROR_MOD_8";
        code == EC_ERROR_OTG : "EC_ERROR_OTG";
        default : Format("UNK(%d)", code);
    };
}

# A kind of transfer as the name of its constant.
GetXferTypeDescr(type)
{
    return select
    {
        type == _X_CONTROL : "_X_CONTROL";
        type == _X_ISO : "_X_ISO";
        type == _X_BULK : "_X_BULK";
        type == _X_INTERRUPT : "_X_INTERRUPT";
        type == _X_OTHER : "_X_OTHER";
        default : Format("UNK(%d)", type);
    };
}

# The recipient of a request as the name of its constant, padded to 13 characters.
GetReqRecipientDesc(recipient)
{
    return select
    {
        recipient == RCP_DEVICE : "RCP_DEVICE   ";
        recipient == RCP_INTERFACE : "RCP_INTERFACE";
        recipient == RCP_ENDPOINT : "RCP_ENDPOINT ";
        recipient == RCP_OTHER : "RCP_OTHER    ";
        recipient == RCP_PORT : "RCP_PORT     ";
        recipient == RCP_RPIPE : "RCP_RPIPE    ";
        default : Format("UNK(%d)", recipient);
    };
}

# The name of a link command. Unless the current event is at SuperSpeed, the names are those of USB 3.1.
GetUsb3LnkCmdDesc(command)
{
    if (!IsInteger(command)) return Format("UNK(%d)", command);
    return select
    {
        command >= LGOOD_0 && command <= LGOOD_7 : "LGOOD_" + command;
        command >= LCRD_A && command <= LCRD_D :
            select { in.Speed == _SS : "LCRD_"; default : "LCRD1_"; } + "ABCD"[command - LCRD_A];
        command >= LGO_U1 && command <= LGO_U3 : "LGO_U" + (command - LGO_U1 + 1);
        command == LBAD : "LBAD";
        command == LRTY : "LRTY";
        command == LAU : "LAU";
        command == LXU : "LXU";
        command == LPMA : "LPMA";
        command == LUP : "LUP";
        command == LDN : "LDN";
        in.Speed != _SS && command >= LGOOD_8 && command <= LGOOD_15 : "LGOOD_" + (command - LGOOD_8 + 8);
        in.Speed != _SS && command >= LCRD2_A && command <= LCRD2_D : "LCRD2_" + "ABCD"[command - LCRD2_A];
        default : Format("UNK(%d)", command);
    };
}

# The subtype of a link management packet as the name of its constant.
GetUsb3LmpSubTypeDesc(type)
{
    return select
    {
        type == LMP_SET_LNK_FUNC : "LMP_SET_LNK_FUNC";
        type == LMP_U2_INACTIVITY_TMT : "LMP_U2_INACTIVITY_TMT";
        type == LMP_VNDR_DEV_TST : "LMP_VNDR_DEV_TST";
        type == LMP_PRT_CAPABILITY : "LMP_PRT_CAPABILITY";
        type == LMP_PRT_CFG : "LMP_PRT_CFG";
        type == LMP_PRT_CFG_ACK : "LMP_PRT_CFG_ACK";
        type == USB3_LMP_LDM : "LMP_LDM";
        default : Format("RSVD(%d)", type);
    };
}

# The subtype of a transaction packet as the name of its constant. "TP_STALL " ends in a blank.
GetUsb3TpSubTypeDesc(type)
{
    return select
    {
        type == TP_ACK : "TP_ACK";
        type == TP_NRDY : "TP_NRDY";
        type == TP_ERDY : "TP_ERDY";
        type == TP_STATUS : "TP_STATUS";
        type == TP_STALL : "TP_STALL ";
        type == TP_DEV_NOTIFICATION : "TP_DEV_NOTIFICATION";
        type == TP_PING : "TP_PING";
        type == TP_PING_RESPONSE : "TP_PING_RESPONSE";
        default : Format("RSVD(%d)", type);
    };
}

# "IN" for TP_IN, else "OUT".
GetTPDirDesc(direction)
{
    if (direction == TP_IN) return "IN";
    return "OUT";
}

# A kind of LFPS as the name of its constant, less the first underscore.
GetLfpsDesc(type)
{
    return select
    {
        type == _LFPS_ILLEGAL : "LFPS_ILLEGAL";
        type == _LFPS_RESET : "LFPS_RESET";
        type == _LFPS_PING : "LFPS_PING";
        type == _LFPS_POLLING : "LFPS_POLLING";
        type == _LFPS_EXIT_U1 : "LFPS_EXIT_U1";
        type == _LFPS_EXIT_U2_LB : "LFPS_EXIT_U2_LB";
        type == _LFPS_WAKE_U3 : "LFPS_WAKE_U3";
        type == _LFPS_LBPM_LFPS0 : "LFPS_LBPM_LFPS0";
        type == _LFPS_LBPM_LFPS1 : "LFPS_LBPM_LFPS1";
        type == _LFPS_LBPM_DELIMITER : "LFPS_LBPM_DELIMITER";
        default : Format("UNK(%d)", type);
    };
}

# A running disparity: "Negative", "Positive" or "Unknown".
GetRDDescription(disparity)
{
    return select
    {
        disparity == 0 : "Negative";
        disparity == 1 : "Positive";
        default : "Unknown";
    };
}

# An M-PHY line state: "DIF-N", "DIF-P", "DIF-Z" or "Unknown".
GetMPHYStateName(state)
{
    return select
    {
        state == _MPHY_DIF_N : "DIF-N";
        state == _MPHY_DIF_P : "DIF-P";
        state == _MPHY_DIF_Z : "DIF-Z";
        default : "Unknown";
    };
}
