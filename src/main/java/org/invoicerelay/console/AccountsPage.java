package org.invoicerelay.console;

import java.security.Principal;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Pausing;
import org.invoicerelay.ledger.Conditions;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.provider.Account;
import org.invoicerelay.setup.AccountEditing;
import org.invoicerelay.source.SourceSettings;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/accounts")
final class AccountsPage {
    private final Relay relay;
    private final Conditions conditions;
    private final AccountEditing editing;

    /** One account's line. It holds no key, so no template can show one. */
    public record AccountRow(
            String name,
            String type,
            int maxInFlight,
            String rate,
            Conditions.AccountCondition condition,
            Tally tally) {
        /** Stands for whoever or whatever has paused it; see {@link Confirmation}. */
        public String token() {
            return Confirmation.tokenOf(String.valueOf(condition.heldBy()));
        }
    }

    AccountsPage(Relay relay, Engine engine) {
        this.editing = new AccountEditing(relay, engine);
        this.relay = relay;
        this.conditions = relay.ledger().conditions();
    }

    @GetMapping
    String show(Model model) {
        model.addAttribute(
                        "accounts",
                        relay.accounts().all().stream().map(this::row).toList())
                .addAttribute("editable", editing.names())
                .addAttribute(
                        "sources",
                        relay.settings().sources().stream()
                                .map(SourceSettings::name)
                                .toList())
                .addAttribute("down", relay.sourcesDown());
        return "accounts";
    }

    private AccountRow row(Account account) {
        Conditions.AccountCondition condition = conditions.account(account.name());
        double rate = condition.rateLimit() > 0
                ? condition.rateLimit()
                : account.limits().requestsPerSecond();
        return new AccountRow(
                account.name(),
                account.mapping().type(),
                account.limits().maxInFlight(),
                rate == 0 ? Texts.of("accounts.rate.none") : Texts.of("accounts.rate.limit", rate),
                condition,
                relay.ledger().statistics().ofAccount(account.name()));
    }

    @Needs(Role.CLERK)
    @PostMapping("/{name}/pause")
    String pause(@PathVariable String name, Principal person) {
        new Pausing(relay, person.getName()).pause(name);
        return "redirect:/accounts";
    }

    @Needs(Role.APPROVER)
    @PostMapping("/{name}/resume")
    String resume(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String seen,
            Principal person,
            Model model) {
        AccountRow now = row(relay.accounts().named(name));
        if (seen != null && now.condition.heldBy() != null && !seen.equals(now.token())) {
            return show(model.addAttribute(
                    "problem", Confirmation.refusal("resumed").message()));
        }
        new Pausing(relay, person.getName()).resume(name);
        return "redirect:/accounts";
    }
}
