export interface Charge {
  chargeId: string;
  lastFour: string;
  resultCode: 'ok' | 'declined' | 'timeout';
}

export interface Gateway {
  charge(request: { cardToken: string; amountCents: number; idempotencyKey: string }): Promise<Charge>;
}
