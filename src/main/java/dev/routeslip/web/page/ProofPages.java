package dev.routeslip.web.page;

import dev.routeslip.service.AuditTrail;
import dev.routeslip.service.Services;
import dev.routeslip.service.view.Dossier;
import dev.routeslip.store.AuditLog;
import dev.routeslip.store.Paging;
import dev.routeslip.store.Slice;
import dev.routeslip.text.Keyed;
import dev.routeslip.web.Guard;
import dev.routeslip.web.Requests;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.util.Map;

/** Verifying one submission; the audit log; and the signing keys. */
public record ProofPages(Services services, Pages pages) {
  public void register(RoutesConfig routes) {
    routes.get("/submissions/{id}/signatures", this::verify, Guard.SIGNED_IN);
    routes.get("/admin/audit", this::audit, Guard.ADMINISTRATOR);
    routes.get("/admin/keys", this::keys, Guard.ADMINISTRATOR);
    routes.post("/admin/keys", this::rotate, Guard.ADMINISTRATOR);
  }

  private void verify(Context ctx) {
    Dossier dossier = services.proofs().dossier(Requests.caller(ctx), Requests.id(ctx));
    pages.render(ctx, "submission/verify", Map.of("dossier", dossier, "row", dossier.row()));
  }

  private void audit(Context ctx) {
    Paging paging = ListPage.paging(ctx, "");
    Slice<AuditTrail.Item> found =
        services
            .auditTrail()
            .list(
                Requests.caller(ctx),
                Requests.query(ctx, "q"),
                Requests.query(ctx, "action"),
                paging);
    pages.render(
        ctx,
        "admin/audit",
        Map.of(
            "items",
            found.items(),
            "page",
            new ListPage(paging, found.total()),
            "actions",
            Keyed.keys(AuditLog.Action.class)));
  }

  private void keys(Context ctx) {
    pages.render(
        ctx,
        "admin/keys",
        Map.of(
            "fingerprints",
            services.proofs().publicKeys().stream().map(key -> key.path("kid").asText()).toList()));
  }

  private void rotate(Context ctx) {
    Inbound.once(ctx, services.repeats(), () -> services.proofs().rotateKey(Requests.caller(ctx)));
    Pages.done(ctx, "/admin/keys", "rotated");
  }
}
