package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.KeptDetails;
import org.invoicerelay.ledger.Customers;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.CustomerGaps;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.Words;
import org.invoicerelay.table.Row;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;

/** Customers' details: those that a file lacks, and those that are kept. */
@Controller
@RequestMapping("/customers")
final class CustomersPage {
    private static final int PAGE = 100;
    private static final Pattern OWN_PAGE = Pattern.compile("/(upload|batches)/[\\w-]+(/fix)?");

    private final Relay relay;
    private final Uploads uploads;

    /** @param near a known customer who may be the same */
    public record Line(Customers.Customer customer, Customers.@Nullable Customer near) {}

    CustomersPage(Relay relay, Uploads uploads) {
        this.relay = relay;
        this.uploads = uploads;
    }

    static String ask(CustomerGaps gaps, String back, String download, Model model) {
        List<Customers.Customer> all = gaps.all();
        model.addAttribute("asking", all.size()).addAttribute("download", download);
        return page(
                all.stream()
                        .limit(PAGE)
                        .map(gap -> new Line(gap, gaps.nearMatchOf(gap).orElse(null)))
                        .toList(),
                back,
                model);
    }

    private static String page(List<Line> lines, String back, Model model) {
        model.addAttribute("lines", lines)
                .addAttribute("back", back)
                .addAttribute(
                        "columns",
                        CustomerDetails.columnsOf(
                                lines.stream().map(Line::customer).toList()));
        return "customers";
    }

    @GetMapping
    String show(@RequestParam(defaultValue = "") String from, Model model) {
        List<Customers.Customer> known = relay.ledger().customers().from(from, PAGE + 1);
        model.addAttribute("next", known.size() > PAGE ? known.get(PAGE).name() : null)
                .addAttribute("download", "/customers/all.csv")
                .addAttribute("showsKept", true);
        return page(
                known.stream()
                        .limit(PAGE)
                        .map(customer -> new Line(customer, null))
                        .toList(),
                "",
                model);
    }

    @GetMapping("/all.csv")
    void download(HttpServletResponse response) throws IOException {
        CustomerDetails.write(
                relay.ledger().customers().from("", Integer.MAX_VALUE), Pages.sheet(response, "customers"));
    }

    @Needs(Role.CLERK)
    @PostMapping
    String save(
            @RequestParam Map<String, String> form,
            @RequestParam(defaultValue = "") String back,
            Principal person,
            Model model) {
        List<Customers.Customer> customers = IntStream.iterate(0, i -> form.containsKey("name-" + i), i -> i + 1)
                .mapToObj(i -> customerIn(form, i))
                .toList();
        try {
            IntStream.range(0, customers.size())
                    .forEach(i -> requireAsShown(customers.get(i), column -> form.get("shown-" + i + "." + column)));
            new CustomerDetails(relay).save(customers, person.getName());
            return redirectTo(back);
        } catch (Refusal e) {
            return page(
                    customers.stream().map(customer -> new Line(customer, null)).toList(),
                    back,
                    model.addAttribute("problem", e.message()));
        }
    }

    /** A typed value must not replace one that somebody else has saved since the page was shown. */
    private void requireAsShown(Customers.Customer typed, Function<String, @Nullable String> shown) {
        Map<String, String> kept = relay.ledger().customers().cellsOf(typed.account(), typed.name());
        typed.cells().forEach((column, value) -> {
            String now = kept.getOrDefault(column, "");
            if (shown.apply(column) != null && !now.equals(shown.apply(column)) && !now.equals(value)) {
                throw new Refusal(Texts.of("customers.stale", typed.name(), Words.quote(now)));
            }
        });
    }

    private Customers.Customer customerIn(Map<String, String> form, int line) {
        String account = form.getOrDefault("account-" + line, "");
        Map<String, String> cells = new TreeMap<>();
        String prefix = line + ".";
        form.forEach((field, typed) -> {
            if (field.startsWith(prefix)) {
                String column = field.substring(prefix.length());
                // A cell that was not touched must not undo what someone else has saved meanwhile.
                if (!typed.equals(form.get("shown-" + field))) {
                    cells.put(column, Row.trim(typed));
                }
            }
        });
        if (form.containsKey("same-" + line)) {
            cells.put(KeptDetails.ALIAS_OF, form.get("same-" + line));
        }
        return new Customers.Customer(account, form.getOrDefault("name-" + line, ""), cells);
    }

    @Needs(Role.CLERK)
    @PostMapping(path = "/file", consumes = MediaType.MULTIPART_FORM_DATA_VALUE)
    String load(@RequestParam MultipartFile file, @RequestParam(defaultValue = "") String back, Principal person)
            throws IOException {
        uploads.use(file.getInputStream(), path -> new CustomerDetails(relay).load(path, person.getName()));
        return redirectTo(back);
    }

    private static String redirectTo(String back) {
        return "redirect:" + (OWN_PAGE.matcher(back).matches() ? back : "/customers");
    }
}
