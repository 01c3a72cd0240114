import { Component, type ReactNode } from "react";

/** Says so when the page has failed, where React would leave it blank. */
export class Failsafe extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: String(error) };
  }

  override render(): ReactNode {
    return this.state.fault === undefined ? this.props.children : (
      <p role="alert" className="notice">
        The page has failed, though the twin is still running: {this.state.fault} <button type="button" className="action" onClick={() => window.location.reload()}>Reload</button>
      </p>
    );
  }
}
