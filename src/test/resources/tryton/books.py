"""Sets up a Tryton company to bill from, pays one of its invoices, or says what is due.

    books.py CONFIG setup FIRST-YEAR LAST-YEAR CUSTOMERS   prints the account's settings
    books.py CONFIG pay ID [CENTS]                          all of it, or a part
    books.py CONFIG due                                     prints the reference and the cents of each open item
"""
import datetime
import sys
from decimal import Decimal

from proteus import Model, Wizard, config

config.set_trytond('sqlite:///erp', config_file=sys.argv[1])

from trytond.modules.account.tests import tools as accounting
from trytond.modules.account_invoice.tests.tools import set_fiscalyear_invoice_sequences
from trytond.modules.company.tests.tools import create_company, get_company


def journal(kind):
    return Model.get('account.journal').find([('type', '=', kind)])[0]


def revenue_account(code, name, like, closed=False):
    account = Model.get('account.account')(code=code, name=name, type=like.type, company=like.company, closed=closed)
    account.save()
    return account


def setup(first_year, last_year, customers):
    create_company()
    company = get_company()
    for year in range(first_year, last_year + 1):
        fiscal_year = set_fiscalyear_invoice_sequences(accounting.create_fiscalyear(company, datetime.date(year, 6, 1)))
        fiscal_year.click('create_period')
    accounting.create_chart(company)
    accounts = accounting.get_accounts(company)
    Model.get('account.invoice.payment.method')(
        name='Cash', journal=journal('cash'), credit_account=accounts['cash'], debit_account=accounts['cash']).save()
    revenue = accounts['revenue']
    revenue_account('4100', 'Repairs', revenue)
    revenue_account('4900', 'Telex', revenue, closed=True)
    category = Model.get('product.category')(name='Hire', accounting=True, account_revenue=revenue_account('4200', 'Hire', revenue))
    category.save()
    hour, = Model.get('product.uom').find([('name', '=', 'Hour')])
    Model.get('product.template')(name='Van', code='VAN', type='service', default_uom=hour, account_category=category).save()
    for number in range(1, customers + 1):
        Model.get('party.party')(name='Customer %d' % number, code='C%d' % number).save()
    print('company: %d, journal: %d, receivable-account: %d, revenue-account: %d, tax-account: %d' % (
        company.id, journal('revenue').id, accounts['receivable'].id, accounts['revenue'].id, accounts['tax'].id))


def pay(invoice, cents=None):
    payment = Wizard('account.invoice.pay', [Model.get('account.invoice')(invoice)])
    payment.form.payment_method = Model.get('account.invoice.payment.method').find([])[0]
    if cents:
        payment.form.amount = Decimal(cents) / 100
    payment.execute('choice')
    if payment.state != 'end':
        payment.form.type = 'partial'
        payment.execute('pay')


def due():
    for invoice in Model.get('account.invoice').find([('state', '=', 'posted')]):
        print('%s|%d' % (invoice.reference, invoice.amount_to_pay * 100))


{'setup': setup, 'pay': pay, 'due': due}[sys.argv[2]](*map(int, sys.argv[3:]))
