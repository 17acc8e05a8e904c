package org.invoicerelay.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Document;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.support.Words;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/receivables")
final class ReceivablesPage {
    private static final int INVOICES = 50;
    private static final int CUSTOMERS = 25;
    private static final int ROWS_IN_A_SHEET = 1_000_000;

    private final Relay relay;

    ReceivablesPage(Relay relay) {
        this.relay = relay;
    }

    @GetMapping
    String show(
            @ModelAttribute("query") ReceivablesQuery query,
            @RequestParam(defaultValue = "") String start,
            @RequestParam(defaultValue = "false") boolean everyone,
            Model model) {
        ReceivablesReport report = query.report(relay);
        Receivables receivables = relay.ledger().receivables();
        List<Ageing> customers = Ageing.of(
                        receivables.ofCustomers(query.period(), !everyone, Words.fold(start), CUSTOMERS + 1),
                        report.on())
                .stream()
                .filter(Ageing::hasInvoices)
                .toList();
        String next = customers.stream()
                .map(Ageing::customerKey)
                .distinct()
                .skip(CUSTOMERS)
                .findFirst()
                .orElse(null);
        model.addAttribute("report", report)
                .addAttribute("ages", Ageing.AGES)
                .addAttribute("everyone", everyone)
                .addAttribute("next", next)
                .addAttribute(
                        "totals",
                        Ageing.of(receivables.sums(query.period()), report.on()).stream()
                                .filter(Ageing::hasInvoices)
                                .toList())
                .addAttribute(
                        "customers",
                        customers.stream()
                                .filter(one -> !one.customerKey().equals(next))
                                .toList());
        return "receivables";
    }

    @GetMapping("/invoices")
    String invoices(
            @ModelAttribute("query") ReceivablesQuery query,
            @RequestParam(defaultValue = "0") long after,
            Model model) {
        ReceivablesReport report = query.report(relay);
        List<Entry> found = report.page(query.selection(report), after, INVOICES + 1);
        model.addAttribute("report", report)
                .addAttribute("invoices", found.stream().limit(INVOICES).toList())
                .addAttribute(
                        "next",
                        found.size() > INVOICES ? found.get(INVOICES - 1).id() : null);
        return "invoices";
    }

    @GetMapping("/invoices.csv")
    void csv(ReceivablesQuery query, HttpServletResponse response) throws IOException {
        ReceivablesReport report = query.report(relay);
        Receivables.Selection selection = query.selection(report);
        report.writeCsv(selection, Pages.sheet(response, query.shown() + "-" + report.on()));
    }

    @GetMapping("/invoices.xlsx")
    void workbook(ReceivablesQuery query, HttpServletResponse response) throws IOException {
        ReceivablesReport report = query.report(relay);
        Receivables.Selection selection = query.selection(report);
        Pages.attach(
                response,
                query.shown() + "-" + report.on() + ".xlsx",
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet");
        try (Workbook book = new Workbook(response.getOutputStream(), "Invoice Relay", null)) {
            List<Worksheet> sheets = new ArrayList<>(List.of(newSheet(book, query.shown())));
            int[] row = {0};
            report.forEach(selection, invoice -> {
                try {
                    if (row[0] == ROWS_IN_A_SHEET) {
                        sheets.get(sheets.size() - 1).finish();
                        sheets.add(newSheet(book, query.shown() + " " + (sheets.size() + 1)));
                        row[0] = 0;
                    }
                    write(invoice, sheets.get(sheets.size() - 1), ++row[0]);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
    }

    private static Worksheet newSheet(Workbook book, String name) {
        Worksheet sheet = book.newWorksheet(name);
        sheet.freezePane(0, 1);
        for (int i = 0; i < ReceivablesReport.COLUMNS.size(); i++) {
            sheet.width(i, 18);
            sheet.value(0, i, ReceivablesReport.COLUMNS.get(i));
        }
        return sheet;
    }

    /** Text goes inline and rows are flushed, so that a million fit in memory. A text cell is never a formula. */
    private static void write(ObjectNode invoice, Worksheet sheet, int row) throws IOException {
        for (int i = 0; i < ReceivablesReport.COLUMNS.size(); i++) {
            String column = ReceivablesReport.COLUMNS.get(i);
            JsonNode value = invoice.path(column);
            if (value.isNumber()) {
                sheet.value(row, i, value.decimalValue());
            } else if (value.isTextual() && column.endsWith("_date")) {
                sheet.value(row, i, Document.day(value.asText()));
                sheet.style(row, i).format("yyyy-mm-dd").set();
            } else if (value.isTextual()) {
                sheet.inlineString(row, i, value.asText());
            }
        }
        if (row % 1000 == 0) {
            sheet.flush();
        }
    }
}
