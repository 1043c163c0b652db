# What the standard checks share: findings, the summary of repeats, and the verdict.
#
# A check calls Examined() for each thing that it could judge, Finding() for each that is wrong, and GiveVerdict()
# from OnFinishScript. So it passes only if it has looked at something.

%include "VSTools.inc"

# How many findings against one rule are printed in full, and how many are marked in the trace.
set MaxReported = 3;
set MaxMarked = 200;

set ExaminedCount = 0;
set FindingCount = 0;

# A row for each rule that was broken: [rule, count, name of the last event].
set BrokenRules = [];

Examined()
{
    ExaminedCount++;
}

# The current event, in a form that can be kept for FindingAt.
Here()
{
    return [in.Level, in.Index, in.Time];
}

# Reports that the current event breaks a rule. Findings with the same rule count as repeats.
Finding(seen, expected, rule, cause)
{
    FindingAt(Here(), seen, expected, rule, cause);
}

# The same for an earlier event, as Here() gave it.
FindingAt(event, seen, expected, rule, cause)
{
    FindingCount++;
    row = 0;
    while (row < sizeof(BrokenRules) && BrokenRules[row][0] != rule) row++;
    count = 1;
    if (row < sizeof(BrokenRules)) count += BrokenRules[row][1];
    name = ["Packet", "Transaction", "Split transaction", "Transfer"][event[0]] + " " + event[1];
    BrokenRules[row] = [rule, count, name];

    if (count <= MaxMarked) SetMarker(FormatEx("%s. Expected: %s.", seen, expected), event[0], event[1]);
    if (count > MaxReported) return null;
    ReportText(FormatEx("%s at %s: %s.", name, TimeText(event[2]), seen));
    ReportText("    Expected: " + expected + ".");
    ReportText("    Rule: " + rule + ".");
    ReportText("    Likely cause: " + cause + ".");
}

# `subject` names what Examined() counted, in the plural.
GiveVerdict(subject)
{
    for (row = 0; row < sizeof(BrokenRules); row++)
    {
        broken = BrokenRules[row];
        if (broken[1] > MaxReported)
            ReportText(FormatEx("%d more, up to %s, break the rule: %s.", broken[1] - MaxReported, broken[2], broken[0]));
    }

    if (FindingCount == 0 && ExaminedCount == 0)
    {
        ReportText("The trace shows no " + subject + ".");
        ScriptNotApplicable();
        return null;
    }
    ReportText(FormatEx("Checked %s: %d. Findings: %d.", subject, ExaminedCount, FindingCount));
    if (FindingCount > 0) ScriptFailed();
    else ScriptPassed();
}

# TimeToText without its padding. It takes a time, or integer nanoseconds.
TimeText(time)
{
    padded = TimeToText(time);
    text = "";
    for (at = 0; at < sizeof(padded); at++)
        if (text != "" || padded[at] != " ") text += padded[at];
    return text;
}

# Whether more than this many nanoseconds lie between two times.
IsLongerThan(start, end, nanoseconds)
{
    return IsGreaterTime(SubtractTime(end, start), Time(nanoseconds));
}
