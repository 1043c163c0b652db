import type { SourcePlace } from '../output/contract.ts';
import type { Settings } from '../settings/contract.ts';

type EditorSettings = Pick<Settings, 'externalEditor' | 'externalEditorArguments' | 'oneEditorProcess'>;

const SYSTEM_EDITORS: Partial<Record<NodeJS.Platform, string[]>> = { win32: ['notepad.exe'], darwin: ['open', '-t'] };

/** The processes to start, each as a program and its arguments. No shell reads them, so a file's name is only a name. */
export function editorCommands(places: SourcePlace[], settings: EditorSettings, platform: NodeJS.Platform): string[][] {
  const program = settings.externalEditor.trim();
  if (program === '') return places.map(({ file }) => [...(SYSTEM_EDITORS[platform] ?? ['xdg-open']), file]);

  const words = settings.externalEditorArguments.split(/\s+/).filter(Boolean);
  const pattern = words.some((word) => word.includes('{file}')) ? words : [...words, '{file}'];
  const argumentsFor = ({ file, line = 1, column = 1 }: SourcePlace): string[] => {
    const values: Record<string, string | number> = { file, line, column };
    return pattern.map((word) => word.replace(/\{(file|line|column)\}/g, (_whole, name: string) => `${values[name]}`));
  };
  const start = platform === 'darwin' && program.endsWith('.app') ? ['open', '-a', program] : [program];
  const groups = settings.oneEditorProcess ? [places] : places.map((place) => [place]);
  return groups.map((group) => [...start, ...group.flatMap(argumentsFor)]);
}
