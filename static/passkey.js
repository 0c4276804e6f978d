// Asks the device to make or use a passkey, and posts its answer with the button's form.
const toBytes = (text) => Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
const toText = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes))).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
const listed = (ids = "") => ids.split(" ").filter(Boolean).map((id) => ({ type: "public-key", id: toBytes(id) }));

async function create({ challenge, known, origin, site, handle, username, name }) {
  const { rawId, response } = await navigator.credentials.create({
    publicKey: {
      challenge: toBytes(challenge),
      rp: { id: new URL(origin).hostname, name: site },
      user: { id: toBytes(handle), name: username, displayName: name },
      // ES256, EdDSA and RS256
      pubKeyCredParams: [-7, -8, -257].map((alg) => ({ type: "public-key", alg })),
      excludeCredentials: listed(known),
      authenticatorSelection: { residentKey: "preferred", userVerification: "required" },
    },
  });
  return [rawId, response.attestationObject, response.clientDataJSON];
}

async function use({ challenge, known }) {
  const { rawId, response } = await navigator.credentials.get({
    publicKey: { challenge: toBytes(challenge), allowCredentials: listed(known), userVerification: "required" },
  });
  return [rawId, response.authenticatorData, response.clientDataJSON, response.signature];
}

export function enhancePasskeyButton(button) {
  const { form, dataset } = button;
  const problem = form.querySelector("[data-passkey-problem]");
  const ask = async () => {
    problem.hidden = true;
    try {
      const parts = await (dataset.passkey === "create" ? create(dataset) : use(dataset));
      const inputs = { _passkey: parts.map(toText).join("."), ...(button.name && { [button.name]: button.value }) };
      for (const [name, value] of Object.entries(inputs)) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
      button.disabled = true;
      form.requestSubmit();
    } catch (failure) {
      const unusable = failure.name === "SecurityError" || !window.PublicKeyCredential;
      problem.textContent = problem.dataset[unusable ? "unusable" : failure.name === "InvalidStateError" ? "known" : "cancelled"];
      problem.hidden = false;
    }
  };
  button.addEventListener("click", (event) => {
    event.preventDefault();
    ask();
  });
  if (dataset.atOnce === "true") ask();
}
