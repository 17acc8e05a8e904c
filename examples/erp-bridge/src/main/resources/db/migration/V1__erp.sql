CREATE TABLE invoice (
  number      VARCHAR(20) PRIMARY KEY,
  due_on      DATE NOT NULL,
  submitted   BOOLEAN NOT NULL DEFAULT FALSE,
  outcome     VARCHAR(20),
  remark      VARCHAR,
  pay_url     VARCHAR,
  paid_amount DECIMAL(18, 2)
);

CREATE TABLE invoice_line (
  invoice  VARCHAR(20) NOT NULL REFERENCES invoice,
  item     VARCHAR(100) NOT NULL,
  quantity DECIMAL(12, 3) NOT NULL,
  price    DECIMAL(18, 2) NOT NULL
);

-- In Invoice Relay's column names. Write an invoice and all its lines in one transaction.
CREATE VIEW line_to_bill AS
SELECT i.number AS reference, i.due_on AS due_date, l.item AS description, l.quantity, l.price AS unit_price
FROM invoice i JOIN invoice_line l ON l.invoice = i.number
WHERE NOT i.submitted
ORDER BY i.number, l.item;

INSERT INTO invoice (number, due_on) VALUES ('UB-1', '2027-01-20'), ('UB-2', '2027-01-31');
INSERT INTO invoice_line VALUES ('UB-1', 'Rent', 1, 1800000), ('UB-1', 'Power', 550, 230.50), ('UB-2', 'Parking', 2, 45000);
