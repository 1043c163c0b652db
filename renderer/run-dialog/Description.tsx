import type { ReactNode } from 'react';
import type { LibraryScript } from '../../electron/library/contract.ts';
import { counted } from '../../engine/common/number-text.ts';
import { useIsStandardSelection, useSelectedScripts } from './selection.ts';

export function Description(): ReactNode {
  const scripts = useSelectedScripts();
  const isStandard = useIsStandardSelection();
  return (
    <section className="script-description selectable" aria-label="Description" tabIndex={0}>
      {scripts.length === 0 && <p className="muted">Select a script to read what it checks.</p>}
      {scripts.length === 1 && <OneScript {...scripts[0]} />}
      {scripts.length > 1 && isStandard && (
        <>
          <h3>The standard checks</h3>
          <p>
            Press Run Scripts to check the trace against the USB specifications. Then click a finding in the output to
            go to its event.
          </p>
        </>
      )}
      {scripts.length > 1 && !isStandard && (
        <>
          <h3>{counted(scripts.length, 'script')} selected</h3>
          <p className="muted">{scripts.map(({ name }) => name).join(', ')}</p>
        </>
      )}
    </section>
  );
}

function OneScript({ name, description, origin, path }: LibraryScript): ReactNode {
  return (
    <>
      <h3>{name}</h3>
      {description ? <p>{description}</p> : <p className="muted">No description. A script gives one in DecoderDesc.</p>}
      <p className="muted">{origin === 'shipped' ? 'Ships with Busproof' : path}</p>
    </>
  );
}
