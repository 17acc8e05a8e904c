package org.invoicerelay.provider.navixy;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.Remote;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.DeclaredProcessor;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.ListingLookUp;
import org.invoicerelay.provider.ListingLookUp.Likeness;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.support.Words;

/** Navixy bills the user who owns the key. A bill shows only its sum and time, so it can never be proved ours. */
public final class NavixyProcessor extends DeclaredProcessor {

    public NavixyProcessor() {
        super("navixy");
    }

    @Override
    public void validate(Account account, Document document, Faults faults) {
        Rules.totalAboveZero(document, faults);
        String payer = payer(document);
        if (payer.chars().anyMatch(Character::isISOControl)) {
            String column = Stream.of("navixy.payer", "customer_name", "title")
                    .filter(document::has)
                    .findFirst()
                    .orElse("description");
            faults.addGeneral(
                    column,
                    Words.quote(payer) + " holds a line break or another control character, which Navixy refuses");
        }
    }

    @Override
    public void compute(Account account, Document document, ObjectNode model) {
        model.put("amount", document.totals().total()).put("payer", payer(document));
    }

    private static String payer(Document document) {
        return Stream.of(document.text("navixy.payer"), document.text("customer_name"), document.summary())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(document.reference());
    }

    @Override
    public Optional<LookUp> lookUpByReference(Account account, Operation create) {
        return Optional.empty();
    }

    @Override
    public Optional<LookUp> lookUp(Account account, Operation create) {
        return Optional.of(new ListingLookUp(
                "invoice.list",
                doubts -> Map.of(),
                doubt -> "",
                bill -> bill.total() == null ? null : "",
                NavixyProcessor::compare));
    }

    private static Likeness compare(Doubt doubt, Remote bill) {
        BigDecimal ours = doubt.document().totals().total();
        BigDecimal theirs = requireNonNull(bill.total());
        // The sum comes back as a 32-bit float, good to about seven digits.
        BigDecimal tolerance = ours.movePointLeft(6).max(new BigDecimal("0.005"));
        boolean sameSum = ours.subtract(theirs).abs().compareTo(tolerance) <= 0;
        return sameSum ? Likeness.SIMILAR : Likeness.OTHER;
    }
}
