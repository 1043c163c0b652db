import './editor.css';
import { Bug, ListTree, Lock, Play } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { DebugPanel } from '../debugger/DebugPanel.tsx';
import { useDebugger } from '../debugger/store.ts';
import { fileName, folderOf } from '../text.ts';
import { Split } from '../ui/Split.tsx';
import { type TabItem, Tabs } from '../ui/Tabs.tsx';
import { loadMonaco, showTab } from './documents.ts';
import { Notice } from './Notice.tsx';
import { Outline } from './Outline.tsx';
import { usePanel } from './panels.ts';
import { Problems } from './Problems.tsx';
import { closeTab } from './saving.ts';
import { StatusBar } from './StatusBar.tsx';
import { type ScriptDocument, useActiveDocument, useEditor } from './store.ts';

/** Shortcuts of the window that mean something else in a text. */
const TEXT_KEYS =
  'Mod+F F3 Shift+F3 Mod+G Mod+L Mod+M Mod+Shift+M Mod+E Mod+C F2 Shift+F2 F4 Shift+F4 Alt+ArrowLeft Alt+ArrowRight';

export function EditorPane(): ReactNode {
  const tabs = useEditor((state) => state.tabs);
  const documents = useEditor((state) => state.documents);
  const active = useActiveDocument();
  const pane = useRef<HTMLElement>(null);
  useEffect(() => {
    const noteUse = ({ target }: Event): void =>
      useEditor.setState({ wasUsedLast: pane.current?.contains(target as Node) });
    window.addEventListener('focusin', noteUse);
    return () => window.removeEventListener('focusin', noteUse);
  }, []);
  if (!active) return null;
  return (
    <section ref={pane} className="column editor" aria-label="Script editor">
      <Tabs
        label="Open scripts"
        tabs={tabs.map((path) => tabOf(documents[path], tabs))}
        selected={active.path}
        onSelect={showTab}
        onClose={closeTab}
        actions={
          <>
            <CommandButton id="debug.run" icon={Play} showLabel />
            <CommandButton id="debug.start" icon={Bug} showLabel />
            <CommandButton id="editor.outline" icon={ListTree} />
          </>
        }
      >
        <Notice document={active} />
        <TextAndPanels />
        <StatusBar document={active} />
      </Tabs>
    </section>
  );
}

function tabOf({ path, isShipped, isUnsaved }: ScriptDocument, tabs: string[]): TabItem<string> {
  const name = fileName(path);
  const hasNamesake = tabs.some((other) => other !== path && fileName(other) === name);
  const unsavedDot = isUnsaved && <span className="unsaved-dot" role="img" aria-label="Unsaved" />;
  return {
    id: path,
    label: hasNamesake ? `${fileName(folderOf(path))}/${name}` : name,
    tooltip: path,
    icon: isShipped ? <Lock size={12} aria-hidden /> : unsavedDot,
  };
}

function TextAndPanels(): ReactNode {
  const isDebugging = useDebugger(({ run }) => run !== undefined);
  const [hasOutline] = usePanel('outline');
  const [hasProblems] = usePanel('problems');
  const above = (
    <Split
      id="editor-text"
      orientation="horizontal"
      panes={[
        { id: 'text', minSize: 160, content: <Text /> },
        hasOutline && { id: 'outline', size: 190, minSize: 100, content: <Outline /> },
      ]}
    />
  );
  return (
    <Split
      id="editor"
      orientation="vertical"
      panes={[
        { id: 'text', minSize: 60, content: above },
        isDebugging && { id: 'debugger', size: '45%', minSize: 90, content: <DebugPanel /> },
        !isDebugging && hasProblems && { id: 'problems', size: 92, minSize: 48, content: <Problems /> },
      ]}
    />
  );
}

function Text(): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => void loadMonaco().then(({ mountText }) => host.current && mountText(host.current)), []);
  return <div ref={host} className="editor-text" data-own-keys={TEXT_KEYS} />;
}
