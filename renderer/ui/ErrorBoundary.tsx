import { Component, type ReactNode } from 'react';
import { Button } from './Button.tsx';

interface State {
  problem?: string;
}

/** A fault in drawing one pane leaves the rest of the window, and any unsaved work, in reach. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { problem: String(error) };
  }

  override render(): ReactNode {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <div className="empty" role="alert">
        <p className="selectable">This pane could not be drawn. {this.state.problem}</p>
        <Button onPress={() => this.setState({ problem: undefined })}>Try Again</Button>
      </div>
    );
  }
}
