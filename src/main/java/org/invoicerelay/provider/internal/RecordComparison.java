package org.invoicerelay.provider.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.internal.ProviderTax;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.provider.internal.file.ProviderFile;
import org.invoicerelay.support.Words;

/**
 * Says whether a record at the provider is a document. Look-first, settling, people's decisions and recovery all ask this.
 *
 * @param ids the provider's ids of what the document names; under {@link #CUSTOMER}, its customer's
 */
public record RecordComparison(Account account, Document document, Map<String, String> ids) {
    /** The id under this key is empty if the provider has no such customer, and absent if nobody has asked. */
    public static final String CUSTOMER = "customer";

    /** Empty if it is this document, though it may be unfinished or cancelled. */
    public List<String> differences(Remote record) {
        return Stream.concat(differencesBesideTotal(record).stream(), differenceInTotal(record).stream())
                .toList();
    }

    public List<String> differencesBesideTotal(Remote record) {
        List<String> differences = new ArrayList<>();
        String reference = account.processor().referenceOf(record);
        if (reference != null
                && !Rules.sameText(
                        reference.toUpperCase(Locale.ROOT), document.reference().toUpperCase(Locale.ROOT))) {
            differences.add("its reference is " + Words.quote(reference));
        }
        if (!isForCustomer(record)) {
            differences.add("it is for another customer");
        }
        // Where none of our steps makes a draft, a draft is somebody else's.
        if (isUnwantedDraft(account, record) && !steps().isUnfinished(record)) {
            differences.add("it is a draft");
        }
        return differences;
    }

    /** Also for another currency, and for a total that is not shown. A provider may clear the total of what is cancelled. */
    public Optional<String> differenceInTotal(Remote record) {
        if (document.total() != null && record.total() == null && !record.is(PaymentStatus.CANCELLED)) {
            return Optional.of("it shows no total");
        }
        return Optional.of(ProviderTax.totalWarning(record, document))
                .filter(warning -> !warning.isEmpty() && !steps().isEmptyDraft(record));
    }

    /** If the two cannot be compared, the answer is yes only for a credit note with a target, or a record that shows no customer. */
    public boolean isForCustomer(Remote record) {
        return customersAgree(record)
                .orElseGet(() -> document.has(Link.TARGET)
                        || (record.text("customer") == null && record.text("customer_id") == null));
    }

    /** Empty if the two have nothing by which to compare their customers. */
    private Optional<Boolean> customersAgree(Remote record) {
        String theirs = record.text("customer_id");
        ProviderFile.Customers customers = account.mapping().file().customers().orElse(null);
        if (theirs != null && ids.containsKey(CUSTOMER)) {
            return Optional.of(theirs.equalsIgnoreCase(ids.get(CUSTOMER)));
        } else if (customers == null || document.has("customer_id")) {
            return Optional.of(account.processor().isForCustomerOf(document, record));
        }
        return CustomerKey.agreesWith(
                document, record, customers.separator(), account.options().containsKey(CustomerIndex.MATCH_BY_EMAIL));
    }

    /** Whether a record is less than a delivery to this account would have made. */
    public static boolean isUnfinished(Account account, String operation, Remote record) {
        return !record.is(PaymentStatus.CANCELLED)
                && (Steps.of(account, operation).isUnfinished(record) || isUnwantedDraft(account, record));
    }

    /** Without that setting, a provider may make drafts of our own documents. */
    private static boolean isUnwantedDraft(Account account, Remote record) {
        return "draft".equalsIgnoreCase(record.text("status"))
                && "issued".equals(account.options().get("create-as"));
    }

    private Steps steps() {
        return Steps.of(account, document.identity().operation());
    }
}
