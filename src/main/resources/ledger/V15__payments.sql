-- By how much the amount paid changed on that day. An invoice's rows add up to what is paid of it.
ALTER TABLE due_change ADD COLUMN paid_minor BIGINT NOT NULL DEFAULT 0;

-- What was paid before counts from the day on which the amount due last fell. amount_paid has its currency's decimals.
INSERT INTO due_change (document_id, changed_on, change_minor, paid_minor)
SELECT id, COALESCE((SELECT max(changed_on) FROM due_change WHERE document_id = paid.id AND change_minor < 0), issue_date, ''), 0, amount
FROM (SELECT id, issue_date,
             CASE WHEN amount_due IS NOT NULL THEN CAST(replace(amount_paid, '.', '') AS BIGINT)
                  WHEN payment_status = 'paid' THEN total_minor ELSE 0 END AS amount
      FROM document WHERE billing IS NOT NULL AND effect = 'bill') paid
WHERE amount <> 0;
