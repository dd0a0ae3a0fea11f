export interface Order {
  id: number;
  state: 'open' | 'paid';
  // Lines are embedded in their order, as ADR-003 has it.
  lines: { sku: string; quantity: number; priceCents: number }[];
}

export function totalCents(order: Order): number {
  return order.lines.reduce((sum, line) => sum + line.quantity * line.priceCents, 0);
}
