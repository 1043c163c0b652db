import { createContext, useContext, useEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { ViewController } from './view-controller.ts';
import type { ViewState } from './view-state.ts';

export const ViewContext = createContext<ViewController | undefined>(undefined);

export function useController(): ViewController {
  const controller = useContext(ViewContext);
  if (!controller) throw new Error('This component belongs inside an open trace.');
  return controller;
}

export function useView<Value>(select: (state: ViewState) => Value): Value {
  return useStore(useController().store, select);
}

/**
 * The latest answer to a question that is asked again whenever `key` changes. Only one is under way at a time, so a
 * held key or a drag never builds up a backlog.
 */
export function useAnswer<Answer>(key: string, ask: () => Promise<Answer> | undefined): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  const latest = useRef({ ask, isAsking: false, isWanted: false });
  useEffect(() => {
    latest.current.ask = ask;
  });
  useEffect(() => {
    const question = latest.current;
    question.isWanted = true;
    if (question.isAsking) return;
    question.isAsking = true;
    const askWhileWanted = async (): Promise<void> => {
      while (question.isWanted) {
        question.isWanted = false;
        setAnswer(await question.ask());
      }
    };
    void askWhileWanted().finally(() => (question.isAsking = false));
  }, [key]);
  return answer;
}
