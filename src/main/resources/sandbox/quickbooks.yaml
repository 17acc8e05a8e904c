# What the QuickBooks stand-in has from the start: the part "all", and the part for the company's country.
all:
  Item:
    - {Id: "1", Name: Services, Type: Service, IncomeAccountRef: {value: "40", name: Services}}
    - {Id: "11", Name: Joinery, Type: Category}
    - {Id: "12", Name: Worktops, FullyQualifiedName: "Joinery:Worktops", Sku: WT-40, Type: Inventory, IncomeAccountRef: {value: "41", name: Sales of Product Income}}
    - {Id: "13", Name: Fitting, FullyQualifiedName: "Joinery:Fitting", Type: Service, IncomeAccountRef: {value: "40", name: Services}}
    - {Id: "14", Name: Fitting, FullyQualifiedName: "Plumbing:Fitting", Type: Service, IncomeAccountRef: {value: "40", name: Services}}
    - {Id: "15", Name: Design, Type: Service, IncomeAccountRef: {value: "42", name: Design Income}}
    - {Id: "16", Name: Delivery, Type: Service, IncomeAccountRef: {value: "43", name: Shipping Income}}
    - {Id: "17", Name: Discount, Type: Service, IncomeAccountRef: {value: "44", name: Discounts Given}}
    - {Id: "18", Name: Fax Services (deleted), Type: Service, Active: false}
  Class:
    - {Id: "51", Name: Retail}
    - {Id: "52", Name: Trade}
    - {Id: "53", Name: Export, FullyQualifiedName: "Trade:Export"}
    - {Id: "54", Name: Mail Order (deleted), Active: false}
  Department:
    - {Id: "61", Name: North}
    - {Id: "62", Name: South}
  Term:
    - {Id: "71", Name: Due on receipt, Type: STANDARD, DueDays: 0}
    - {Id: "72", Name: Net 15, Type: STANDARD, DueDays: 15}
    - {Id: "73", Name: Net 30, Type: STANDARD, DueDays: 30}
    - {Id: "74", Name: Net 60, Type: STANDARD, DueDays: 60}
    - {Id: "75", Name: Trade account, Type: STANDARD, DueDays: 45}
    - {Id: "76", Name: 25th of the month, Type: DATE_DRIVEN, DayOfMonthDue: 25}
  Customer:
    - {Id: "31", DisplayName: Wren Catering, PrimaryEmailAddr: {Address: office@wren.example}}
    - {Id: "32", DisplayName: Station Cafe, FullyQualifiedName: "Wren Catering:Station Cafe", Job: true, ParentRef: {value: "31"},
       PrimaryEmailAddr: {Address: office@wren.example}}
    - {Id: "33", DisplayName: Old Mill Dairy (deleted), Active: false}

# Under rates, each foreign currency has the home units for one of its own.
GB:
  currency: GBP
  rates: {EUR: 0.8696, USD: 0.7874, JPY: 0.005249}
  CompanyInfo: [{Id: "1", CompanyName: Sandbox Company, Country: GB, DefaultTimeZone: Europe/London}]
  Preferences:
    - Id: "1"
      CurrencyPrefs: {MultiCurrencyEnabled: true, HomeCurrency: {value: GBP}}
      TaxPrefs: {UsingSalesTax: true}
  TaxRate:
    - {Id: rate-3, Name: SS-20.0, RateValue: 20}
    - {Id: rate-8, Name: RS-5.0, RateValue: 5}
    - {Id: rate-10, Name: ZS-0.0, RateValue: 0}
    - {Id: rate-2, Name: ES-0.0, RateValue: 0}
    - {Id: rate-15, Name: RCS-0.0, RateValue: 0}
  TaxCode:
    - {Id: "3", Name: 20.0% S, rates: [rate-3]}
    - {Id: "8", Name: 5.0% R, rates: [rate-8]}
    - {Id: "10", Name: 0.0% Z, rates: [rate-10]}
    - {Id: "2", Name: Exempt, rates: [rate-2]}
    - {Id: "15", Name: 20.0% RC CIS, rates: [rate-15]}
# With automatic sales tax, the list of tax codes has neither TAX nor NON.
US:
  currency: USD
  rates: {EUR: 1.1043, GBP: 1.27, CAD: 0.7299}
  sales-tax: 8.25
  CompanyInfo: [{Id: "1", CompanyName: Sandbox Company, Country: US, DefaultTimeZone: America/Chicago}]
  Preferences:
    - Id: "1"
      CurrencyPrefs: {MultiCurrencyEnabled: true, HomeCurrency: {value: USD}}
      TaxPrefs: {UsingSalesTax: true, PartnerTaxEnabled: true}
      SalesFormsPrefs:
        CustomField:
          - CustomField:
              - {Name: SalesFormsPrefs.UseSalesCustom1, Type: BooleanType, BooleanValue: true}
              - {Name: SalesFormsPrefs.UseSalesCustom2, Type: BooleanType, BooleanValue: true}
          - CustomField:
              - {Name: SalesFormsPrefs.SalesCustomName1, Type: StringType, StringValue: Sales Rep}
              - {Name: SalesFormsPrefs.SalesCustomName2, Type: StringType, StringValue: P.O. Number}
CA:
  currency: CAD
  rates: {USD: 1.37, EUR: 1.5129}
  CompanyInfo: [{Id: "1", CompanyName: Sandbox Company, Country: CA, DefaultTimeZone: America/Vancouver}]
  Preferences:
    - Id: "1"
      CurrencyPrefs: {MultiCurrencyEnabled: true, HomeCurrency: {value: CAD}}
      TaxPrefs: {UsingSalesTax: true}
  TaxRate:
    - {Id: rate-1, Name: GST, RateValue: 5}
    - {Id: rate-2, Name: PST (BC), RateValue: 7}
    - {Id: rate-4, Name: QST, RateValue: 9.975}
    - {Id: rate-5, Name: GST ZR, RateValue: 0}
  TaxCode:
    - {Id: "4", Name: GST, rates: [rate-1]}
    - {Id: "7", Name: GST/PST BC, rates: [rate-1, rate-2]}
    - {Id: "9", Name: GST/QST QC - 9.975, rates: [rate-1, rate-4]}
    - {Id: "5", Name: Zero-rated, rates: [rate-5]}
