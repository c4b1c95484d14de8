// An independent client drives the stand-in, so that it cannot merely agree with ours.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import jsforce from "@jsforce/jsforce-node";
import { checkSoql, scratchFile, startOrg } from "./support.mjs";

const KEY = "s_c__sC_Id__c";
const API = "/services/data/v66.0";
const queryLog = scratchFile();
let org;
let conn;

// Always with loginUrl: jsforce would otherwise turn to Salesforce itself.
const connect = (app) =>
  new jsforce.Connection({
    version: "66.0",
    loginUrl: org.url,
    instanceUrl: org.url,
    oauth2: { loginUrl: org.url, clientId: "demo", ...app },
  });

const aroundNow = () => [-120_000, 120_000].map((offset) => new Date(Date.now() + offset));

before(async () => {
  org = await startOrg("--products", "2100", "--query-log", queryLog);
  conn = connect({ clientSecret: "demo" });
  await conn.authorize({ grant_type: "client_credentials" });
});
after(() => org?.stop());

test("a wrong secret is refused", async () => {
  const attempt = connect({ clientSecret: "guess" }).authorize({ grant_type: "client_credentials" });
  await assert.rejects(attempt, { name: "invalid_client" });
});

test("PKCE signs in, a dead session refreshes, and revoking ends it", async () => {
  const user = connect({ clientSecret: "demo", redirectUri: "http://localhost:1717/cb", useVerifier: true });
  // jsforce makes a verifier of 171 characters; RFC 7636 and the stand-in allow 128.
  user.oauth2.codeVerifier = user.oauth2.codeVerifier.slice(0, 128);
  const redirect = await fetch(user.oauth2.getAuthorizationUrl({ state: "s" }), { redirect: "manual" });
  const callback = new URL(redirect.headers.get("location"));
  assert.equal(callback.searchParams.get("state"), "s");
  const info = await user.authorize(callback.searchParams.get("code"));
  assert.match(info.organizationId, /^00D\w{15}$/);

  const first = user.accessToken;
  await user.oauth2.revokeToken(first);
  assert.equal((await user.query("SELECT COUNT() FROM s_c__Register__c")).totalSize, 3);
  assert.notEqual(user.accessToken, first);
  await user.oauth2.revokeToken(user.refreshToken);
  await assert.rejects(user.oauth2.refreshToken(user.refreshToken), { name: "invalid_grant" });
});

test("describe and limits", async () => {
  const { sobjects } = await conn.describeGlobal();
  assert.ok(sobjects.some(({ name }) => name === "s_c__Payment__c"));
  const { fields } = await conn.sobject("OrderItem").describe();
  const order = fields.find(({ name }) => name === "OrderId");
  assert.deepEqual([order.createable, order.updateable, order.relationshipName], [true, false, "Order"]);
  const { Max, Remaining } = (await conn.limits()).DailyApiRequests;
  assert.deepEqual(conn.limitInfo.apiUsage, { used: Max - Remaining, limit: Max });
});

test("a query follows its locator to the end", async () => {
  const soql = "SELECT Id FROM Product2 WHERE ProductCode LIKE 'GEN%'";
  const { records } = await conn.query(soql, { autoFetch: true, maxFetch: 5000 });
  assert.equal(new Set(records.map(({ Id }) => Id)).size, 2100);
});

test("jsforce's own SOQL is understood", async () => {
  const found = await conn
    .sobject("Contact")
    .find({ $or: [{ LastName: "O'Malley" }, { Email: { $like: "ada@%" } }], AccountId: { $ne: null } }, "*, Account.Name")
    .sort({ LastName: -1 });
  assert.deepEqual(found.map(({ Account }) => Account.Name), ["Ada Whitlock", "June O'Malley"]);
  await assert.rejects(async () => conn.query("SELECT Shoe__c FROM Contact"), { errorCode: "INVALID_FIELD" });
});

test("a record is upserted, updated, deleted and then found in the bin", async () => {
  const contacts = conn.sobject("Contact");
  const { id, created } = await contacts.upsert({ [KEY]: "js-zoe", LastName: "Park" }, KEY);
  assert.equal(created, true);
  await contacts.update({ Id: id, FirstName: "Zoë" });
  assert.equal((await contacts.retrieve(id)).Name, "Zoë Park");
  await contacts.destroy(id);
  await assert.rejects(contacts.destroy(id), { errorCode: "ENTITY_IS_DELETED" });

  const binned = await conn.query(`SELECT IsDeleted FROM Contact WHERE Id = '${id}'`, { scanAll: true });
  assert.equal(binned.records[0].IsDeleted, true);
  assert.deepEqual((await contacts.deleted(...aroundNow())).deletedRecords.map((row) => row.id), [id]);
});

test("Collections create, upsert, update, retrieve and delete", async () => {
  const accounts = conn.sobject("Account");
  const undone = await accounts.create([{ Name: "A" }, { Name: "" }], { allOrNone: true });
  assert.deepEqual(
    undone.map(({ errors }) => errors[0].statusCode),
    ["ALL_OR_NONE_OPERATION_ROLLED_BACK", "REQUIRED_FIELD_MISSING"],
  );
  const saved = await accounts.upsert([{ [KEY]: "js-a", Name: "A" }, { [KEY]: "account-tran", Name: "B" }], KEY);
  assert.deepEqual(saved.map(({ created }) => created), [true, false]);
  const ids = saved.map(({ id }) => id);
  await accounts.update(ids.map((Id) => ({ Id, Phone: "555-0199" })));
  assert.deepEqual((await accounts.updated(...aroundNow())).ids.toSorted(), ids.toSorted());
  await accounts.destroy([ids[0]]);
  const read = await accounts.retrieve(ids, { fields: ["Phone"] });
  assert.deepEqual(read.map((account) => account?.Phone), [undefined, "555-0199"]);
});

test("a sale goes in through Composite and through Graph", async () => {
  const post = (type, body) => ({ method: "POST", url: `${API}/sobjects/${type}`, referenceId: type, body });
  const compositeRequest = [
    post("Order", {
      Account: { [KEY]: "account-walk-in" },
      Pricebook2: { [KEY]: "book-retail" },
      EffectiveDate: "2026-03-01",
      Status: "Draft",
    }),
    post("OrderItem", { OrderId: "@{Order.id}", PricebookEntry: { [KEY]: "retail-sku123" }, Quantity: 3, UnitPrice: 12.99 }),
  ];
  await conn.requestPost("/composite", { allOrNone: true, compositeRequest });
  await conn.requestPost("/composite/graph", { graphs: [{ graphId: "sale", compositeRequest }] });
  const { records } = await conn.query("SELECT TotalAmount FROM Order");
  assert.deepEqual(records.map(({ TotalAmount }) => TotalAmount), [38.97, 38.97]);
});

test("the query log is in the form that check-soql reads", async () => {
  await conn.query("SELECT Id FROM User\nWHERE Name = 'Cashier'");
  const { status, stderr } = checkSoql(queryLog);
  assert.equal(status, 0, stderr);
});
