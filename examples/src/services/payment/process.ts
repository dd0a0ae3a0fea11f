// See: docs/compliance/pci-dss.md#card-data
import type { Database } from '../../db/database';
import { type Order, totalCents } from '../orders/order';
import type { Gateway } from './gateway';

export async function processPayment(db: Database, gateway: Gateway, order: Order, cardToken: string) {
  const amountCents = totalCents(order);
  const charge = await gateway.charge({ cardToken, amountCents, idempotencyKey: `charge:${order.id}` });

  await db.inTransaction(async (writer) => {
    await writer.insert('payments', { orderId: order.id, amountCents, ...charge });
    if (charge.resultCode === 'ok') await writer.update('orders', order.id, { state: 'paid' });
  });
  if (charge.resultCode !== 'ok') console.warn('charge failed', order.id, amountCents, charge.resultCode);
  return charge.resultCode;
}
