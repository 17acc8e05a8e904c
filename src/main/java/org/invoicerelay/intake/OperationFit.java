package org.invoicerelay.intake;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Faults;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.ColumnRules;
import org.invoicerelay.provider.ColumnRules.Lines;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;

/** Checks a document against what its operation declares, then against its provider's own rules. */
record OperationFit(Account account, Operation operation, Document document, Faults faults) {

    void check(Map<String, Column> columns, boolean linesAreSound) {
        ColumnRules rules = operation.columns();
        for (String column : rules.required()) {
            if (!document.has(column)) {
                faults.add(column, naming(Phrase.REQUIRED_FOR));
            }
        }
        rules.maxLength().forEach((column, most) -> {
            String value = column.equals("reference") ? document.reference() : document.text(column);
            if (value != null && value.codePointCount(0, value.length()) > most) {
                faults.add(column, "is longer than the provider's " + most + " characters");
            }
        });
        account.mapping().declared(operation).formats().forEach((column, format) -> {
            String value = column.equals("reference") ? document.reference() : document.text(column);
            if (value != null && !value.matches(format.pattern())) {
                faults.add(column, "is not " + format.expects());
            }
        });
        document.fields().fieldNames().forEachRemaining(name -> {
            if (!Document.NOTES.contains(name) && isLost(requireNonNull(columns.get(name)))) {
                faults.add(name, naming(Phrase.NOT_EXPRESSIBLE));
            }
        });
        for (int i = 0; i < document.lines().size(); i++) {
            int line = i;
            document.lines().get(i).extras().fieldNames().forEachRemaining(name -> {
                if (isLost(requireNonNull(columns.get(name)))) {
                    faults.addToLine(line, name, naming(Phrase.NOT_EXPRESSIBLE));
                }
            });
        }
        if (rules.lines() == Lines.REQUIRED && document.lines().isEmpty() && linesAreSound) {
            faults.add("unit_price", "is required, or else line_amount");
        }
        // Rules about the total would mislead when some lines could not be read.
        account.processor()
                .validate(
                        account,
                        linesAreSound
                                ? document
                                : new Document(
                                        document.identity(), document.fields(), List.of(), document.receivedOn()),
                        faults);
    }

    /** Whether leaving the column out would change the bill, or go against what the sender plainly asked for. */
    private boolean isLost(Column column) {
        return (column.vendor() != null || Columns.BINDING.contains(column.name()))
                && !operation.columns().carries(column);
    }

    private UserMessage naming(Phrase phrase) {
        return phrase.with(account.mapping().type(), operation.name());
    }
}
