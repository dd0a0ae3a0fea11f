/** What a feature is given, and the few things that most of them do. */
import * as vscode from 'vscode';
import { messageOf } from '../docs/refusal';
import type { WorkerClient } from './worker-client';
import type { OpenFiles } from './open-files';
import { withoutLinks } from './plain-text';

export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly worker: WorkerClient;
  readonly files: OpenFiles;
  readonly log: vscode.LogOutputChannel;
}

/** Registers one part of the extension, and gives what is to be disposed of. It must return at once. */
export type Feature = (services: Services) => vscode.Disposable[];

export const FILES_ON_DISK: vscode.DocumentSelector = { scheme: 'file' };

/** A command whose failure reaches the user as the one line that it is, without the editor's "Error running command". */
export function command<Args extends unknown[]>(name: string, run: (...args: Args) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (...args: Args) => {
    try {
      await run(...args);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  });
}

/** For what nobody asked for by name (a hover, a lens): a failure is a line in the log, and no answer. */
export async function quietly<T>(log: vscode.LogOutputChannel, answer: Promise<T>): Promise<T | undefined> {
  try {
    return await answer;
  } catch (error) {
    log.info(messageOf(error));
    return undefined;
  }
}

/** Runs `action` once, `delayMs` after the first of any number of calls, so that a steady stream cannot starve it. */
export function batched(delayMs: number, action: () => unknown): vscode.Disposable & { schedule: () => void } {
  let timer: NodeJS.Timeout | undefined;
  return {
    schedule() {
      timer ??= setTimeout(() => {
        timer = undefined;
        action();
      }, delayMs);
    },
    dispose: () => clearTimeout(timer),
  };
}
