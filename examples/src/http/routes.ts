import type { Database } from '../db/database';
import type { Order } from '../services/orders/order';
import type { Gateway } from '../services/payment/gateway';
import { processPayment } from '../services/payment/process';

const STATUS = { ok: 201, declined: 402, timeout: 503 };

/** POST /orders/:id/payments */
export async function payForOrder(db: Database, gateway: Gateway, id: number, body: { cardToken: string }) {
  const order = await db.find<Order>('orders', id);
  return order ? STATUS[await processPayment(db, gateway, order, body.cardToken)] : 404;
}
