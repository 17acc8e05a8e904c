package org.invoicerelay.provider.navixy;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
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
import org.invoicerelay.provider.HttpVerdicts;
import org.invoicerelay.provider.ListingLookUp;
import org.invoicerelay.provider.ListingLookUp.Likeness;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Reply;
import org.invoicerelay.provider.Rules;
import org.invoicerelay.provider.Verdict;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Words;

/** Navixy bills the user who owns the key. A bill shows only its sum and time, so it can never be proved ours. */
public final class NavixyProcessor extends DeclaredProcessor {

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
    public Map<String, String> credentials(String apiKey) {
        return Map.of();
    }

    @Override
    public JsonNode signed(JsonNode body, String apiKey) {
        return Json.object().put("hash", apiKey).setAll((ObjectNode) body);
    }

    @Override
    public Verdict judge(Account account, Operation operation, Reply reply) {
        JsonNode error = reply.json().path("status");
        if (reply.json().path("success").asBoolean(true) || !error.has("code")) {
            return HttpVerdicts.judge(account.mapping(), operation, reply);
        }
        int code = error.path("code").asInt();
        String words = "Navixy error " + code + ": "
                + Words.shorten(error.path("description").asText(), 500);
        return switch (code) {
            case 2, 3, 4, 11, 12, 13, 101, 111, 112, 222, 236 -> new Verdict.AccountRefused(words);
            case 5, 7 -> new Verdict.Rejected(words);
            case 15 -> new Verdict.NotTaken(words, reply.retryAfter(), true);
            case 8, 14 -> new Verdict.NotTaken(words, reply.retryAfter(), false);
            case 1, 6 -> new Verdict.Unknown(words);
            default -> reply.status() / 100 == 4 ? new Verdict.Rejected(words) : new Verdict.Unknown(words);
        };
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
