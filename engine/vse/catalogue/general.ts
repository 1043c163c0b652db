import { ResultCode } from './codes.ts';
import type { Family } from './family.ts';

export const RUN_CONTROL = {
  title: 'Verdicts and the run',
  introduction: 'A script gives its verdict by setting `out.Result`. One that never sets it has failed.',
  functions: {
    Complete: { takes: [], doc: 'What ProcessEvent returns by custom. It does not end the run.' },
    ScriptForDisplayOnly: { takes: [], doc: 'Declares that the script only reports. Its verdict becomes DONE.' },
    Sleep: {
      takes: ['time'],
      doc: 'Withholds events until one is more than this much trace time after the current one. Nothing really waits.',
    },
    Pause: { takes: [], doc: 'Suspends the run until the user resumes or stops it. Without a window it goes on.' },
  },
  constants: {
    _VERIFICATION_PROGRESS: { value: ResultCode.Progress, doc: 'No verdict yet; the first value of out.Result.' },
    _VERIFICATION_PASSED: { value: ResultCode.Passed, doc: 'Gives the verdict PASSED.' },
    _VERIFICATION_FAILED: { value: ResultCode.Failed, doc: 'Gives the verdict FAILED.' },
    _VERIFICATION_PASSED_WARNING: { value: ResultCode.PassedWarning, doc: 'Gives the verdict PASSED_WARNING.' },
    _VERIFICATION_PASSED_WITH_NOTE: { value: ResultCode.PassedWithNote, doc: 'Gives the verdict PASSED_WITH_NOTE.' },
    _VERIFICATION_NOT_APPLICABLE: { value: ResultCode.NotApplicable, doc: 'Gives the verdict NOT_APPLICABLE.' },
  },
} satisfies Family;

export const OUTPUT = {
  title: 'Output',
  functions: {
    ReportText: { takes: ['text'], doc: 'Prints a line. Clicking it in the app goes to the event being processed.' },
    EnableOutput: { takes: [], doc: 'Lets ReportText print again.' },
    DisableOutput: { takes: [], doc: 'Silences ReportText. Markers, files and notifications go on.' },
    NotifyClient: {
      takes: ['event_id', 'param_list?'],
      doc: 'Sends an integer and a list, nested to any depth, to automation clients and into the JSON report.',
    },
    ConvertToHTML: {
      takes: ['text_string'],
      doc: 'The text as HTML: blanks become `&nbsp;`, line breaks become `<br>`, and markup characters are escaped.',
    },
  },
} satisfies Family;

export const NAVIGATION = {
  title: 'Markers and navigation',
  introduction:
    'Without `level` and `index` these act on the current event. An event that does not exist draws a warning.',
  functions: {
    GotoEvent: {
      takes: ['level?', 'index?', 'segment?'],
      doc: 'Shows an event in the trace view. `segment` is ignored.',
    },
    SetMarker: {
      takes: ['marker_text', 'level?', 'index?', 'segment?'],
      doc: 'Marks an event, replacing the text of an earlier marker on it. `segment` is ignored.',
    },
  },
} satisfies Family;

export const INFORMATION = {
  title: 'Information',
  functions: {
    GetTraceName: {
      takes: ['filepath_compatible?'],
      doc: 'The full path of the trace. With 1, separators and colons become `_`, so that it fits into a file name.',
    },
    GetTraceFilePath: { takes: [], doc: 'The folder of the trace, ending in a separator.' },
    GetScriptName: { takes: [], doc: 'The file name of the script, without its extension.' },
    GetApplicationFolder: { takes: [], doc: 'The output folder, ending in a separator.' },
    GetApplicationDataFolder: { takes: [], doc: 'The output folder, with no separator at the end.' },
    GetCurrentTime: { takes: [], doc: 'The local date and time, such as `March 4, 2025, 9:07 AM`.' },
    GetTraceStartTime: { takes: [], doc: 'The time of the first event, which is always `[0, 0]`.' },
    GetTraceEndTime: { takes: [], doc: 'The time at which the last event ends.' },
    GetEventCount: {
      takes: ['level'],
      doc: 'The number of events of a level in the whole trace. Only Busproof has it.',
    },
    IsPowerCaptured: {
      takes: [],
      doc: 'Always 0, with a warning: no capture that Busproof reads holds power readings.',
    },
    GetEventSegNumber: {
      takes: [],
      doc: 'The segment that holds the current event: always 0, as a trace is one piece.',
    },
  },
} satisfies Family;
