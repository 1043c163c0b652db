# The include for every verification script: constants, verdicts, names of values and event reports.

%include "VS_constants.inc"
%include "VS_names.inc"
%include "VS_reports.inc"

# For a script's state machine, and for telling its first event from the rest.
set State = 0;
set StartScript = 1;

# Scratch variables. They are global, so assigning to one in any function changes it for all.
set str = "";
set val = 0;

# Called by the engine after each run. Restores State and StartScript.
OnResetScript()
{
    State = 0;
    StartScript = 1;
}

# Gives the verdict PASSED. The calling function still runs to its end.
ScriptPassed()
{
    out.Result = _VERIFICATION_PASSED;
}

# Gives the verdict FAILED.
ScriptFailed()
{
    out.Result = _VERIFICATION_FAILED;
}

# The same as ScriptPassed. A display-only script uses it to stop early.
ScriptDone()
{
    ScriptPassed();
}

# Gives the verdict PASSED_WARNING.
ScriptPassWithWarning()
{
    out.Result = _VERIFICATION_PASSED_WARNING;
}

# Gives the verdict PASSED_WITH_NOTE.
ScriptPassWithNote()
{
    out.Result = _VERIFICATION_PASSED_WITH_NOTE;
}

# Gives the verdict NOT_APPLICABLE.
ScriptNotApplicable()
{
    out.Result = _VERIFICATION_NOT_APPLICABLE;
}

# One bit of an integer. Bit 0 is the lowest.
GetOneBit(bit, source)
{
    return (source >> bit) & 1;
}
