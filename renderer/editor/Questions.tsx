import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';

interface Question<Choice = string> {
  title: string;
  message: string;
  /** Besides Cancel. The last is the default, unless it `isRisky`. */
  choices: Choice[];
  isRisky?: boolean;
}

const useQuestions = create<(Question & { reply(choice?: string): void })[]>(() => []);

/** Gives nothing if the user cancels. */
export function ask<const Choice extends string>(question: Question<Choice>): Promise<Choice | undefined> {
  return new Promise((resolve) => {
    const reply = (choice?: string): void => {
      useQuestions.setState((waiting) => waiting.filter((one) => one.reply !== reply), true);
      resolve(choice as Choice | undefined);
    };
    useQuestions.setState((waiting) => [...waiting, { ...question, reply }], true);
  });
}

export function Questions(): ReactNode {
  const question = useQuestions((waiting) => waiting.at(0));
  if (!question) return null;
  const { title, message, choices, isRisky, reply } = question;
  const usual = isRisky ? undefined : choices.at(-1);
  const buttons = [undefined, ...choices].map((choice) => (
    <Button
      key={choice ?? ''}
      variant={choice === usual ? 'primary' : 'plain'}
      autoFocus={choice === usual}
      onPress={() => reply(choice)}
    >
      {choice ?? 'Cancel'}
    </Button>
  ));
  return (
    <Dialog key={title + message} title={title} role="alertdialog" onClose={() => reply()} buttons={buttons}>
      <p>{message}</p>
    </Dialog>
  );
}
