import { Refusal } from '../docs/refusal';

/** A JSON-RPC error. The SDK's own class writes its code into the message, where clients then show it twice. */
export class ProtocolFault extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** Gives a refusal this code. Anything else stays an internal error. */
export async function refusedAs<Answer>(code: number, answer: () => Promise<Answer>): Promise<Answer> {
  try {
    return await answer();
  } catch (error) {
    throw error instanceof Refusal ? new ProtocolFault(code, error.message) : error;
  }
}
