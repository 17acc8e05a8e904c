# What the Xero stand-in has from the start: a British organisation that has traded for some years.
Organisations:
  - {Name: Sandbox Company, BaseCurrency: GBP, CountryCode: GB, Timezone: GMTSTANDARDTIME}
Accounts:
  - {Code: "090", Name: Business Bank Account, Type: BANK, Status: ACTIVE}
  - {Code: "200", Name: Sales, Type: REVENUE, Status: ACTIVE, TaxType: OUTPUT2}
  - {Code: "210", Name: Consulting, Type: REVENUE, Status: ACTIVE, TaxType: OUTPUT2}
  - {Code: "220", Name: Rent Received, Type: REVENUE, Status: ACTIVE, TaxType: EXEMPTOUTPUT}
  - {Code: "230", Name: Delivery Charges, Type: REVENUE, Status: ACTIVE, TaxType: OUTPUT2}
  - {Code: "240", Name: Discounts Given, Type: REVENUE, Status: ACTIVE, TaxType: OUTPUT2}
  - {Code: "250", Name: Fax Services, Type: REVENUE, Status: ARCHIVED, TaxType: OUTPUT2}
  - {Code: "260", Name: Other Revenue, Type: REVENUE, Status: ACTIVE, TaxType: OUTPUT2}
  - {Code: "610", Name: Accounts Receivable, Type: CURRENT, Status: ACTIVE, SystemAccount: DEBTORS}
  - {Code: "810", Name: Customer Deposits, Type: CURRLIAB, Status: ACTIVE, TaxType: NONE}
  - {Code: "860", Name: Rounding, Type: CURRLIAB, Status: ACTIVE, TaxType: NONE, SystemAccount: ROUNDING}
TaxRates:
  - {TaxType: OUTPUT2, Name: 20% (VAT on Income), EffectiveRate: 20, Status: ACTIVE, CanApplyToRevenue: true}
  - {TaxType: RROUTPUT, Name: 5% (VAT on Income), EffectiveRate: 5, Status: ACTIVE, CanApplyToRevenue: true}
  - {TaxType: NONE, Name: No VAT, EffectiveRate: 0, Status: ACTIVE, CanApplyToRevenue: true}
  - {TaxType: ZERORATEDOUTPUT, Name: Zero Rated Income, EffectiveRate: 0, Status: ACTIVE, CanApplyToRevenue: true}
  - {TaxType: EXEMPTOUTPUT, Name: Exempt Income, EffectiveRate: 0, Status: ACTIVE, CanApplyToRevenue: true}
  - {TaxType: DRCHARGESUPPLY20, Name: Domestic Reverse Charge @ 20% (VAT on Income), EffectiveRate: 0, Status: ACTIVE, CanApplyToRevenue: true}
  - {TaxType: OUTPUT, Name: 17.5% (VAT on Income), EffectiveRate: 17.5, Status: DELETED, CanApplyToRevenue: true}
  - {TaxType: INPUT2, Name: 20% (VAT on Expenses), EffectiveRate: 20, Status: ACTIVE, CanApplyToRevenue: false}
Items:
  - {Code: SURV, Name: Site survey, IsSold: true, SalesDetails: {UnitPrice: 100, AccountCode: "210", TaxType: OUTPUT2}}
  - {Code: OVEN, Name: Oven service, IsSold: true, SalesDetails: {UnitPrice: 68, AccountCode: "200", TaxType: OUTPUT2}}
  - {Code: SEAL-S, Name: Door seal, IsSold: true, SalesDetails: {}}
  - {Code: SEAL-L, Name: Door seal, IsSold: true, SalesDetails: {}}
  - {Code: TONER, Name: Printer toner, IsSold: false, SalesDetails: {}}
TrackingCategories:
  - Name: Region
    Status: ACTIVE
    Options: [{Name: North, Status: ACTIVE}, {Name: South, Status: ACTIVE}, {Name: Islands, Status: ARCHIVED}]
  - Name: Team
    Status: ACTIVE
    Options: [{Name: Sales, Status: ACTIVE}, {Name: Service, Status: ACTIVE}]
BrandingThemes:
  - {BrandingThemeID: 00000000-0000-4000-8000-000000000041, Name: Standard}
  - {BrandingThemeID: 00000000-0000-4000-8000-000000000042, Name: Trade}
Contacts:
  - {ContactID: 00000000-0000-4000-8000-000000000031, Name: Wren Catering Limited, AccountNumber: W200, ContactStatus: ACTIVE}
  - {ContactID: 00000000-0000-4000-8000-000000000032, Name: Old Mill Dairy, ContactStatus: ARCHIVED}
# The organisation's currencies, each with its units for one pound.
Rates: {GBP: 1, EUR: 1.15, USD: 1.27, JPY: 190.5}
