/** An agent tool is defined once, and offered both over MCP and as a language-model tool. */
import type { Library } from '../library/api';

export interface ToolContext {
  readonly library: Library;
  /** Offers the tools that write. */
  readonly allowWrite?: boolean;
}

export interface ToolResult {
  readonly text: string;
  readonly isError: boolean;
}
