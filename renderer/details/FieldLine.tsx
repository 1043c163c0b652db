import './details.css';
import type { ReactNode } from 'react';
import type { Field } from '../../engine/usb/field.ts';
import { holdsProblem } from './field-nodes.ts';

export function FieldLine({ field }: { field: Field }): ReactNode {
  const { name, text, problem, children } = field;
  const tooltip = [text ? `${name}: ${text}` : name, problem].filter(Boolean).join('\n');
  return (
    <span className={`field-line truncate ${children?.length ? 'heading' : ''}`} title={tooltip}>
      <span className={`field-name ${holdsProblem(field) ? 'problem' : ''}`}>{name}</span> {text}
      {problem && <strong className="problem"> {problem}</strong>}
    </span>
  );
}
