package org.invoicerelay.sandbox.quickbooks;

import java.util.Optional;
import java.util.stream.Stream;

/** A type of object, by its name in QuickBooks and in the sandbox's records. */
enum Entity {
    CUSTOMER("Customer", "customer"),
    INVOICE("Invoice", "invoice"),
    CREDIT_MEMO("CreditMemo", "credit_note"),
    PAYMENT("Payment", "payment"),
    ITEM("Item", "item"),
    TAX_CODE("TaxCode", "tax_code"),
    TAX_RATE("TaxRate", "tax_rate"),
    CLASS("Class", "class"),
    DEPARTMENT("Department", "department"),
    TERM("Term", "term"),
    PREFERENCES("Preferences", "preferences"),
    COMPANY_INFO("CompanyInfo", "company_info");

    final String title;
    final String kind;

    Entity(String title, String kind) {
        this.title = title;
        this.kind = kind;
    }

    static Optional<Entity> named(String name) {
        return Stream.of(values())
                .filter(entity -> entity.title.equalsIgnoreCase(name))
                .findFirst();
    }
}
