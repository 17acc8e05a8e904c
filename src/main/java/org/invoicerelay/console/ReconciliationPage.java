package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.security.Principal;
import java.util.Set;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Acknowledging;
import org.invoicerelay.document.internal.Discrepancy;
import org.invoicerelay.ledger.Mismatches;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Reconciling;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/reconciliation")
final class ReconciliationPage {
    private static final int SHOWN = 200;

    private final Relay relay;
    private final Reconciling reconciling;

    ReconciliationPage(Relay relay, Reconciling reconciling) {
        this.relay = relay;
        this.reconciling = reconciling;
    }

    @GetMapping
    String show(Model model) {
        Mismatches mismatches = relay.ledger().mismatches();
        // In this order, so that the page never calls an older report the new one.
        model.addAttribute("running", reconciling.isRunning())
                .addAttribute("madeAt", reconciling.madeAt())
                .addAttribute("findings", mismatches.findings(SHOWN))
                .addAttribute("remarks", reconciling.remarks())
                .addAttribute("comparisons", reconciling.lastComparisons())
                .addAttribute(
                        "fromElsewhere",
                        mismatches.countFindings(Discrepancy.ONLY_AT_PROVIDER).values().stream()
                                .mapToLong(Long::longValue)
                                .sum())
                .addAttribute("acknowledged", mismatches.countAcknowledged())
                .addAttribute("agreed", reconciling.agreed())
                .addAttribute("most", SHOWN);
        return "reconciliation";
    }

    @GetMapping("/all.csv")
    void download(HttpServletResponse response) throws IOException {
        if (reconciling.madeAt() == null) {
            throw Pages.notFound();
        }
        try (Reader report = Files.newBufferedReader(reconciling.file(), UTF_8)) {
            report.transferTo(Pages.csv(response, "reconciliation"));
        }
    }

    @Needs(Role.CLERK)
    @PostMapping
    String refresh(Principal person) {
        reconciling.refresh(person.getName());
        return "redirect:/reconciliation";
    }

    /** @param all the number of records from elsewhere that the page showed, if all of them are meant instead of the ticked ones */
    @Needs(Role.CLERK)
    @PostMapping("/acknowledge")
    String acknowledge(
            @RequestParam(defaultValue = "") Set<String> pick,
            @RequestParam(required = false) @Nullable Long all,
            @RequestParam(defaultValue = "") String reason,
            Principal person,
            Model model) {
        Acknowledging acknowledging = new Acknowledging(relay, person.getName());
        try {
            if ((all == null ? acknowledging.shown(pick, reason) : acknowledging.fromElsewhere(all, reason)) == 0) {
                throw new Refusal(Texts.of("reconciliation.nothingAcknowledged"));
            }
            return "redirect:/reconciliation";
        } catch (Refusal e) {
            return show(model.addAttribute("problem", e.message())
                    .addAttribute("picked", pick)
                    .addAttribute("reason", reason));
        }
    }
}
