package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.AgeingReport;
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
                        receivables.ofCustomers(
                                query.period().asOf(report.asOf()), !everyone, Words.fold(start), CUSTOMERS + 1),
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
                .addAttribute("totals", report.totals(query.period()))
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
        List<Receivables.Item> found = report.page(query.selection(report), after, INVOICES + 1);
        model.addAttribute("report", report)
                .addAttribute(
                        "paid",
                        query.shown().equals("paid") && query.customer() == null
                                ? report.totals(query.period()).stream()
                                        .map(one -> one.sum("paid"))
                                        .toList()
                                : List.of())
                .addAttribute("invoices", found.stream().limit(INVOICES).toList())
                .addAttribute(
                        "next",
                        found.size() > INVOICES
                                ? found.get(INVOICES - 1).entry().id()
                                : null);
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
        XlsxDownload.send(
                response,
                query.shown(),
                report.on(),
                ReceivablesReport.COLUMNS,
                rows -> report.forEach(selection, rows));
    }

    @GetMapping("/ageing.csv")
    void ageing(ReceivablesQuery query, HttpServletResponse response) throws IOException {
        ReceivablesReport report = query.report(relay);
        report.ageing(query.period()).writeCsv(Pages.sheet(response, "ageing-" + report.on()));
    }

    @GetMapping("/ageing.xlsx")
    void ageingWorkbook(ReceivablesQuery query, HttpServletResponse response) throws IOException {
        ReceivablesReport report = query.report(relay);
        XlsxDownload.send(
                response, "ageing", report.on(), AgeingReport.COLUMNS, report.ageing(query.period())::forEach);
    }
}
