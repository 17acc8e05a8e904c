INSERT INTO invoice_outbox (provider, reference, customer_id, currency, due_days, description, quantity, unit_price) VALUES
  ('wisecp', 'ERP-5001', '31', 'USD', 14, 'Dedicated server, January', '1', '189.00'),
  ('wisecp', 'ERP-5002', '35', 'USD', 14, 'Object storage, GB', '1000', '0.01335'),
  ('wisecp', 'ERP-5001', '31', 'USD', 14, 'Extra IPv4 address', '4', '2.50');
