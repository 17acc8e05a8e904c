# PEAK's export has names, but Billgate wants addresses: the customer table supplies them, and the account too.
extends: peak
customers: {file: peak-customers.csv, by: customer_name}
defaults: {due_days: 30}
