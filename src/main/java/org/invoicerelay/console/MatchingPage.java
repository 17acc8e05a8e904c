package org.invoicerelay.console;

import java.io.IOException;
import java.security.Principal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Matching;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Says what an unknown export's columns are, and saves that as a profile. */
@Controller
@RequestMapping("/upload/{id}/match")
@Needs(Role.CLERK)
final class MatchingPage {
    private final Relay relay;
    private final Uploads uploads;

    MatchingPage(Relay relay, Uploads uploads) {
        this.relay = relay;
        this.uploads = uploads;
    }

    @GetMapping
    String show(@PathVariable UUID id, Model model) throws IOException {
        return recalculate(id, Map.of(), model);
    }

    @PostMapping
    String recalculate(@PathVariable UUID id, @RequestParam Map<String, String> answers, Model model)
            throws IOException {
        Uploads.Upload upload = uploads.find(id);
        Matching matching = uploads.match(upload, answers);
        Set<String> types = relay.accounts().all().stream()
                .filter(account -> List.of("", account.name()).contains(matching.answer("provider")))
                .map(account -> account.mapping().type())
                .collect(Collectors.toSet());
        Set<String> chosen =
                matching.headings().stream().map(Matching.Heading::role).collect(Collectors.toSet());
        model.addAttribute("upload", upload)
                .addAttribute("matching", matching)
                .addAttribute("outcome", matching.outcome())
                .addAttribute("questions", Question.all(relay.accounts().names()))
                .addAttribute("sheet", answers.getOrDefault("sheet", ""))
                .addAttribute("name", answers.getOrDefault("name", matching.savedAs()))
                .addAttribute(
                        "columns",
                        relay.catalogue().columns().values().stream()
                                .filter(column -> column.vendor() == null
                                        || types.contains(column.vendor())
                                        || chosen.contains(column.name()))
                                .collect(Collectors.groupingBy(
                                        MatchingPage::groupOf, LinkedHashMap::new, Collectors.toList())));
        return "match";
    }

    private static String groupOf(Column column) {
        if (column.vendor() != null) {
            return "provider";
        } else if (column.scope() == Column.Scope.LINE) {
            return "line";
        }
        return Columns.isOfCustomer(column.name()) ? "customer" : "invoice";
    }

    @PostMapping("/save")
    String save(@PathVariable UUID id, @RequestParam Map<String, String> answers, Principal person, Model model)
            throws IOException {
        Uploads.Upload upload = uploads.find(id);
        String name = answers.getOrDefault("name", "").strip();
        try {
            Matching matching = uploads.match(upload, answers);
            matching.save(name, person.getName());
            uploads.readWith(upload, name, matching.answer("provider"));
        } catch (Refusal e) {
            return recalculate(id, answers, model.addAttribute("problem", e.message()));
        }
        return "redirect:/upload/" + id;
    }
}
