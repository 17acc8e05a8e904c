package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Accounts;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.Refusal;

/** Gives a stored document its customer's present details, and checks it again. */
public record Refill(Accounts accounts, Map<String, Column> columns) {
    /** @throws Refusal if its provider would not take it with these */
    public Document with(Document document, KeptDetails details) {
        SortedMap<String, JsonNode> fields = new TreeMap<>();
        document.fields().properties().forEach(field -> fields.put(field.getKey(), field.getValue()));
        details.columns()
                .forEach((column, cell) -> fields.put(
                        column, Reading.PLAIN_CELLS.read(requireNonNull(columns.get(column)), cell, sign -> {})));
        fields.put(KeptDetails.FIELD, details.toJson());
        Document filled = new Document(
                document.identity(), Json.object().setAll(fields), document.lines(), document.receivedOn());
        Account account = accounts.named(document.identity().account());
        new OperationFit(account, account.operationOf(filled), filled, new FirstFault()).check(columns, true);
        return filled;
    }

    private static final class FirstFault implements Faults {
        @Override
        public void add(String column, String problem) {
            throw new Refusal(column + " " + problem);
        }

        @Override
        public void addToLine(int line, String column, String problem) {
            add(column, problem);
        }

        @Override
        public void addGeneral(String column, String problem) {
            add(column + ":", problem);
        }
    }
}
