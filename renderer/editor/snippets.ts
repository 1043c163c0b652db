export interface Snippet {
  label: string;
  detail: string;
  /** In Monaco's snippet syntax. */
  body: string;
}

const block = (head: string, inside = '$0'): string => `${head}\n{\n\t${inside.replaceAll('\n', '\n\t')}\n}`;

export const DEFINITION_SNIPPETS: Snippet[] = [
  { label: '%include', detail: 'The definitions of another file', body: '%include "${1:VSTools.inc}"' },
  { label: 'set', detail: 'A global', body: 'set ${1:Name} = ${2:0};' },
  { label: 'const', detail: 'A constant', body: 'const ${1:NAME} = ${2:0};' },
  { label: 'extern', detail: 'A global that starts as null', body: 'extern ${1:Name};' },
  { label: 'function', detail: 'A function', body: block('${1:Name}($2)') },
];

export const HANDLER_SNIPPETS: Snippet[] = [
  {
    label: 'OnStartScript',
    detail: 'Runs before any event',
    body: block(
      'OnStartScript()',
      'SendLevelOnly(${1|_PKT,_TRA,_SPL_TRA,_XFER|});\nSendAllChannels();\nSendAllTraceEvents();$0',
    ),
  },
  { label: 'ProcessEvent', detail: 'Runs for each event', body: block('ProcessEvent()', '$0\nreturn Complete();') },
  {
    label: 'OnFinishScript',
    detail: 'Runs after the last event',
    body: block('OnFinishScript()', '${0:ScriptPassed();}'),
  },
];

export const STATEMENT_SNIPPETS: Snippet[] = [
  { label: 'if', detail: 'A condition', body: block('if (${1:condition})') },
  { label: 'else', detail: 'The other case', body: block('else') },
  { label: 'while', detail: 'A loop', body: block('while (${1:condition})') },
  { label: 'for', detail: 'A counted loop', body: block('for (${1:i} = 0; $1 < ${2:count}; $1++)') },
  {
    label: 'foreach',
    detail: 'A loop over a list',
    body: block('for (${2:item} = first(${1:list}); more($1); $2 = next($1))'),
  },
  {
    label: 'select',
    detail: 'The first case that holds',
    body: `${block('select', '${1:condition} : $2;\ndefault : $0;')};`,
  },
];

export const REPORT_SNIPPETS: Snippet[] = [
  { label: 'report', detail: 'Print a formatted line', body: 'ReportText(FormatEx("${1:%d}", $2));' },
  {
    label: 'flag',
    detail: 'Mark this event and print why',
    body: 'finding = "${1:What is wrong}";\nSetMarker(finding);\nReportText(finding);',
  },
];
