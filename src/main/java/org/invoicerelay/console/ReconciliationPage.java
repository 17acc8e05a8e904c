package org.invoicerelay.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.security.Principal;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Reconciling;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

@Controller
@RequestMapping("/reconciliation")
final class ReconciliationPage {
    private static final int SHOWN = 200;

    private final Reconciling reconciling;

    ReconciliationPage(Reconciling reconciling) {
        this.reconciling = reconciling;
    }

    @GetMapping
    String show(Model model) {
        // In this order, so that the page never calls an older report the new one.
        model.addAttribute("running", reconciling.isRunning())
                .addAttribute("madeAt", reconciling.madeAt())
                .addAttribute("findings", reconciling.findings(SHOWN))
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
}
