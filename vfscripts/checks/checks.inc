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
set WarningCount = 0;

# A row for each rule that was broken: [rule, count, last event].
set BrokenRules = [];

# A row for each note: [text, count].
set Notes = [];

# Why the source cannot show the subject, if the check knows.
set Obstacle = null;

# Why some of the subject was not judged, if so.
set Omission = null;

const LEVEL_NAMES = ["Packet", "Transaction", "Split transaction", "Transfer"];

Examined()
{
    ExaminedCount++;
}

# The current event, in a form that can be kept for FindingAt.
Here()
{
    return [in.Level, in.Index, in.Time];
}

# The same for an event of which only the index was kept, which is faster.
EventAt(level, index)
{
    return [level, index, GetEventTime(level, index)];
}

# Reports that the current event breaks a rule. Findings with the same rule count as repeats.
Finding(seen, expected, rule, cause)
{
    FindingAt(Here(), seen, expected, rule, cause);
}

# The same for an earlier event, as Here() or EventAt() gave it.
FindingAt(event, seen, expected, rule, cause)
{
    FindingCount++;
    Describe(event, "", seen, expected, rule, cause);
}

# Like a finding, for what is suspect but may be legal. It does not fail the check.
Warning(seen, expected, rule, cause)
{
    WarningAt(Here(), seen, expected, rule, cause);
}

WarningAt(event, seen, expected, rule, cause)
{
    WarningCount++;
    Describe(event, "Warning: ", seen, expected, rule, cause);
}

# Counts something legal, or something that could not be judged. Each text is printed once, with its count.
Note(text)
{
    row = RowOf(Notes, text);
    count = 1;
    if (row < sizeof(Notes)) count += Notes[row][1];
    Notes[row] = [text, count];
}

# Gives the reason for NOT_APPLICABLE, should nothing be examined. The first reason stands.
CannotShow(reason)
{
    if (Obstacle == null) Obstacle = reason;
}

# The same, for something that is in the trace and goes unjudged. If the rest passes, it passes with a note.
LeaveOut(reason)
{
    Omission = reason;
    if (Obstacle == null) Obstacle = reason;
}

# `subject` names what Examined() counted, in the plural.
GiveVerdict(subject)
{
    for (broken = first(BrokenRules); more(BrokenRules); broken = next(BrokenRules))
    {
        unreported = broken[1] - MaxReported;
        if (unreported > 0)
            ReportText(FormatEx("%d more, up to %s, break the rule: %s.", unreported, EventName(broken[2]), broken[0]));
    }

    isApplicable = FindingCount > 0 || ExaminedCount > 0;
    if (!isApplicable && Obstacle != null) ReportText("Cannot be judged: " + Obstacle + ".");
    else if (!isApplicable) ReportText("The trace shows no " + subject + ".");
    # With an obstacle named, the notes would only repeat it.
    if (!isApplicable && Obstacle != null) return ScriptNotApplicable();
    for (note = first(Notes); more(Notes); note = next(Notes)) ReportText(FormatEx("Note: %s: %d.", note[0], note[1]));
    if (!isApplicable) return ScriptNotApplicable();

    isPartial = TraceHas(_TRACE_LOST_TRAFFIC);
    if (isPartial) ReportText("Note: the recording lacks some traffic, and that part is not checked.");
    if (Omission != null) ReportText("Note: a part is not checked: " + Omission + ".");
    summary = FormatEx("Checked %s: %d. Findings: %d.", subject, ExaminedCount, FindingCount);
    if (WarningCount > 0) summary += FormatEx(" Warnings: %d.", WarningCount);
    ReportText(summary);

    if (FindingCount > 0) ScriptFailed();
    else if (WarningCount > 0) ScriptPassWithWarning();
    else if (sizeof(Notes) > 0 || isPartial || Omission != null) ScriptPassWithNote();
    else ScriptPassed();
}

Describe(event, prefix, seen, expected, rule, cause)
{
    # Warnings are counted apart, so that they never crowd out a finding.
    key = rule;
    if (prefix != "") key += ", as warnings";
    row = RowOf(BrokenRules, key);
    count = 1;
    if (row < sizeof(BrokenRules)) count += BrokenRules[row][1];
    BrokenRules[row] = [key, count, event];

    if (count <= MaxMarked) SetMarker(FormatEx("%s%s. Expected: %s.", prefix, seen, expected), event[0], event[1]);
    if (count > MaxReported) return null;
    ReportText(FormatEx("%s%s at %s: %s.", prefix, EventName(event), TimeText(event[2]), seen));
    ReportText("    Expected: " + expected + ".");
    ReportText("    Rule: " + rule + ".");
    ReportText("    Likely cause: " + cause + ".");
}

EventName(event)
{
    return LEVEL_NAMES[event[0]] + " " + event[1];
}

# The position of the row that starts with `key`, or else the one after the last.
RowOf(rows, key)
{
    row = 0;
    while (row < sizeof(rows) && rows[row][0] != key) row++;
    return row;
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

MicrosecondsText(microseconds)
{
    return TimeText(MulTimeByInt(Time(MICRO_SECS), microseconds));
}

# Whether more than this many nanoseconds lie between two times.
IsLongerThan(start, end, nanoseconds)
{
    return IsGreaterTime(SubtractTime(end, start), Time(nanoseconds));
}

# Whether the trace goes on for more than this many milliseconds after a time.
GoesOnFor(start, milliseconds)
{
    return IsGreaterTime(SubtractTime(GetTraceEndTime(), start), MulTimeByInt(Time(MILLI_SECS), milliseconds));
}
