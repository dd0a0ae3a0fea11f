groups:
  - name: checkout
    rules:
      - alert: PaymentFailureRateHigh
        expr: rate(payments_failed_total[5m]) / rate(payments_total[5m]) > 0.05
        for: 5m
        annotations:
          runbook_url: docs/runbooks/payment-failures.md#paymentfailureratehigh
