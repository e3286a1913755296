using Portolan;
using QuickStart;

// doc: quick-start-store
await using var store = new DataStoreBuilder().UseSqlite("Data Source=shop.db").MapAll().Build();
await store.Schema.CreateAsync();
await using var session = store.OpenSession();

var created = new Invoice("Ada");
session.Add(created);
await session.SaveAsync();
// end

var id = created.Id;
session.Clear();

// doc: quick-start-calls
var invoice = await session.GetAsync<Invoice>(id);
invoice.Add("Tea", 3.50m);
await session.SaveAsync();
// end

var stored = await session.Query<Invoice>().Where(i => i.Id == id).Select(i => i.Lines.Sum(l => l.Price)).SingleAsync();
Console.WriteLine(FormattableString.Invariant($"Invoice {id} for {invoice.Customer} comes to {stored:F2}."));
