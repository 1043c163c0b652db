import { useEffect, useState } from 'react';
import type { Sample } from '../../electron/shell/contract.ts';
import { invoke } from '../ipc.ts';

export function useSamples(): Sample[] {
  const [samples, setSamples] = useState<Sample[]>([]);
  useEffect(() => void invoke('shell.samples').then(setSamples), []);
  return samples;
}
