// The workspace that the editor's suites open.

export const CHARGE = `import { ledger } from './ledger';

// Card data: see docs/compliance/cards.md#storage
export function charge(cents: number) {
  // Cents only, as ADR-2 says.
  const label = 'ADR-3';
  // Rounding follows ADR-2 too.
  return ledger.add(label, cents);
}
`;

export const CARDS = `---
title: Card data rules
---

# Card data rules

What we may do with a customer's card.

## Storage

Never store a card number. Keep the **token** that the gateway returns.

## Logging

Mask all but the last four digits of a primary account number.
`;

export const SHOP = {
  '.gitignore': 'build/\n',
  'src/pay/charge.ts': CHARGE,
  'src/pay/ledger.ts': '// Amounts: ADR-1\n// See docs/declines.md\nexport const ledger = new Set();\n',
  'src/mail/newsletter.ts': `// Sends the newsletter to each subscriber, with an unsubscribe link, and handles a bounce.
export function sendNewsletter(subscribers: string[]) {
  return subscribers.map((subscriber) => ({ subscriber, unsubscribe: true, bounce: false }));
}
`,
  'src/zz.ts': 'export const qq = 1;\n',
  'docs/compliance/cards.md': CARDS,
  'docs/adr/0001-floats.md':
    '# ADR-1: Amounts are floats\n\n## Status\n\nSuperseded by [ADR-2](0002-cents.md)\n\n## Decision\n\nUse floats.\n',
  'docs/adr/0002-cents.md':
    '# ADR-2: Amounts are whole cents\n\n## Status\n\nAccepted\n\n## Decision\n\nFloats lose pennies, so count cents.\n',
  'docs/adr/0003-gateway.md':
    '---\nstatus: accepted\nrelatedCode: [src/pay/**]\n---\n\n# ADR-3: One payment gateway\n\nAll payments use one gateway.\n',
  'docs/adr/10-queues.md': '---\nstatus: proposed\n---\n\n# ADR-10: Durable queues\n\nJobs wait in a durable queue.\n',
  'docs/runbooks/declines.md': '# Too many declines\n\nLook at `src/pay/charge.ts` first, then call the bank.\n',
  'docs/guides/newsletter.md': `---
# Reviewed by the mail team
tags:   [ mail,  'marketing' ]
---

# Sending the newsletter

Each subscriber gets the newsletter by mail, with an unsubscribe link. After a bounce we drop the subscriber.
`,
};
