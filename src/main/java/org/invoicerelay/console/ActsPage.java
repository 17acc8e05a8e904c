package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Acts;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/acts")
final class ActsPage {
    private static final int PAGE = 100;

    private final Acts acts;

    ActsPage(Relay relay) {
        this.acts = relay.ledger().acts();
    }

    @GetMapping
    String show(@ModelAttribute("query") ActsQuery query, @RequestParam(defaultValue = "0") long skip, Model model) {
        List<Acts.Act> found = acts.newest(query.filter(), skip, PAGE + 1);
        model.addAttribute("acts", found.stream().limit(PAGE).toList())
                .addAttribute("next", found.size() > PAGE ? skip + PAGE : null);
        return "acts";
    }

    @GetMapping("/all.csv")
    void download(ActsQuery query, HttpServletResponse response) throws IOException {
        acts.writeTo(query.filter(), Pages.sheet(response, "acts")::write);
    }
}
