namespace Portolan.Files.Tests.Writing;

public sealed class SmallDiffTests
{
    [Fact]
    public async Task A_store_makes_a_file_for_each_table()
    {
        await using var desk = new Desk();
        var folder = desk.Folder;

        // doc: files-start
        await using var store = new DataStoreBuilder().UseFiles(folder, FileFormat.Csv).Map(new SupplierMap(), new ProductMap()).Build();
        await store.Schema.CreateAsync();

        await using var session = store.OpenSession();
        session.Add(new Supplier("Quay, Ltd") { PostCode = "01067", Credit = 1234.5m });
        await session.SaveAsync();
        // end

        Assert.Equal("Id,Name,PostCode,Credit,Since,Active\n1,\"Quay, Ltd\",01067,1234.5,,\n", desk.Text());
        Assert.Equal("Id,Name,SupplierId\n", desk.Text("Product"));
    }

    [Theory]
    [InlineData(
        FileFormat.Csv,
        "sep=;\r\nSuppliers\r\nNAME;Remarks;id;Credit;\r\nC;\"keep; me\";7;1.000,50;\r\nA;gone;1;;\r\n\r\n\"B\" ; too ;2;2,5;\r\n",
        "sep=;\r\nSuppliers\r\nNAME;Remarks;id;Credit;PostCode;\r\nC;\"keep; me\";7;1.000,50;;\r\n\r\n\"B2\" ; too ;2;;007;\r\nD;;8;1,1250;;\r\n")]
    [InlineData(
        FileFormat.Json,
        "{\"rows\": [\n  {\"id\": 1, \"name\": \"A\"},\n  // note\n  {\"id\": \"7\", \"name\": \"C\"},\n  { \"name\": \"B\", \"x\": [1, {}], \"credit\": 2.5, \"id\": 2 }\n], \"v\": 1}",
        "{\"rows\": [\n  // note\n  {\"id\": \"7\", \"name\": \"C\"},\n  { \"name\": \"B2\", \"x\": [1, {}], \"credit\": null, \"id\": 2, \"PostCode\": \"007\" },\n"
        + "  { \"id\": 8, \"name\": \"D\", \"PostCode\": null, \"credit\": 1.125, \"Since\": null, \"Active\": null }\n], \"v\": 1}")]
    [InlineData(
        FileFormat.Xml,
        "<l v='1'>\n\t<title>T</title>\n\t<s id='1'><name>A</name></s>\n\t<s id='7' name='C'/>\n\t<s id='2' x='>'>\n\t\t<name lang='en'>B</name>\n\t\t<y><z/></y>\n\t\t<credit>2.5</credit>\n\t</s>\n</l>",
        "<l v='1'>\n\t<title>T</title>\n\t<s id='7' name='C'/>\n\t<s id='2' x='>'>\n\t\t<name lang='en'>B2</name>\n\t\t<y><z/></y>\n\t\t<PostCode>007</PostCode>\n\t</s>\n"
        + "\t<s>\n\t\t<id>8</id>\n\t\t<name>D</name>\n\t\t<credit>1.125</credit>\n\t</s>\n</l>")]
    [InlineData(
        FileFormat.Xml,
        "<l>\n <s Id='1' Name='A'/>\n <s Id='7' Name='C'/>\n <s Id='2' Credit='2.5' Name='B' x='1'/>\n</l>",
        "<l>\n <s Id='7' Name='C'/>\n <s Id='2' Name=\"B2\" x='1' PostCode=\"007\"/>\n <s Id=\"8\" Name=\"D\" Credit=\"1.125\" />\n</l>")]
    public async Task A_save_changes_what_changed_and_keeps_the_rest_of_the_file(FileFormat format, string before, string after)
    {
        await using var desk = new Desk(format).With(before);

        await desk.RemoveAsync(1);
        await desk.ChangeAsync(2, s => (s.Name, s.Credit, s.PostCode) = ("B2", null, "007"));
        await desk.AddAsync(new Supplier("D") { Credit = 1.125m });

        Assert.Equal(after, desk.Text());
        Assert.EndsWith("8|D|-|1.125|-|-", await desk.ReadAsync());
    }

    [Theory]
    [InlineData(FileFormat.Csv, "Id,Name\n1,A")]
    [InlineData(FileFormat.Json, "[{\"Id\": 1, \"Name\": \"A\"} /* , */ ,\n]")]
    [InlineData(FileFormat.Json, "[null, {\"Id\": 1, \"Name\": \"A\"}, {},]")]
    [InlineData(FileFormat.Xml, "<r><s Id='1' Name='A'/></r>")]
    public async Task A_file_can_be_emptied_and_filled_again(FileFormat format, string text)
    {
        await using var desk = new Desk(format).With(text);

        await desk.RemoveAsync(1);
        Assert.Equal("", await desk.ReadAsync());
        await desk.AddAsync(new Supplier("B"));
        Assert.Equal("2|B|-|-|-|-", await desk.ReadAsync());
    }

    [Theory]
    [InlineData(FileFormat.Csv, "Id,Name")]
    [InlineData(FileFormat.Json, "[]")]
    [InlineData(FileFormat.Xml, "<rows />")]
    public async Task An_empty_file_takes_rows(FileFormat format, string text)
    {
        await using var desk = new Desk(format).With(text);

        await desk.AddAsync(new Supplier("A"));
        Assert.Equal("1|A|-|-|-|-", await desk.ReadAsync());
    }

    [Fact]
    public async Task Values_are_spelled_plainly_once_the_row_that_explained_them_is_gone()
    {
        await using var desk = new Desk().With("Id;Name;Credit;Since\n1;A;1.234;03/04/2024\n2;B;2,5;31/01/2024\n");

        await desk.ChangeAsync(1, s => s.Name = "C");
        Assert.Contains("1;C;1.234;03/04/2024\n", desk.Text());
        await desk.RemoveAsync(2);
        Assert.Equal("Id;Name;Credit;Since\n1;C;1234;2024-04-03\n", desk.Text());
    }

    [Fact]
    public async Task A_table_that_did_not_change_is_not_written()
    {
        await using var desk = new Desk().With("Id,Name\n1,A\n");
        File.SetLastWriteTimeUtc(desk.PathOf(), DateTime.UnixEpoch);

        await desk.Store.RunAsync(async session => session.Add(new Product("Rope", await session.GetAsync<Supplier>(1))));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(desk.PathOf()));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+49 351", "'+49 351")]
    [InlineData("-2", "'-2")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData(" =1", "' =1")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("'=1", "''=1")]
    [InlineData("'tis", "'tis")]
    [InlineData("", "\"\"")]
    [InlineData(null, "")]
    public async Task Text_stays_text_in_a_spreadsheet_and_reads_back_unchanged(string? text, string written)
    {
        await using var desk = new Desk();

        await desk.AddAsync(new Supplier("A") { PostCode = text, Credit = -2 });
        Assert.EndsWith($"\n1,A,{written},-2,,\n", desk.Text());
        Assert.Equal(text, Assert.Single(await desk.ListAsync<Supplier>()).PostCode);
    }

    [Theory]
    [InlineData("港")]
    [InlineData("Ã©")]
    public async Task Text_that_a_code_page_cannot_give_back_is_refused_in_CSV_and_escaped_elsewhere(string text)
    {
        await using var csv = new Desk().With("Id,Name\n1,Müller\n", encoding: Desk.Windows1252);
        await using var json = new Desk(FileFormat.Json).With("[{\"Id\": 1, \"Name\": \"Müller\"}]", encoding: Desk.Windows1252);
        await using var xml = new Desk(FileFormat.Xml).With("<?xml version='1.0' encoding='ISO-8859-1'?><r><s Id='1' Name='Müller'/></r>", encoding: Desk.Windows1252);

        Assert.Contains("UTF-8", (await Assert.ThrowsAsync<InvalidEntityException>(() => csv.AddAsync(new Supplier(text)))).Message);
        Assert.Equal("1|Müller|-|-|-|-", await csv.ReadAsync());
        foreach (var desk in new[] { json, xml })
        {
            await desk.AddAsync(new Supplier(text));
            Assert.Equal($"1|Müller|-|-|-|-\n2|{text}|-|-|-|-", await desk.ReadAsync());
        }
    }

    [Fact]
    public async Task A_deleted_key_is_not_given_out_again_by_the_next_store()
    {
        await using var desk = new Desk().With("Id,Name\n1,A\n2,B\n");
        await desk.RemoveAsync(2);
        await desk.Store.DisposeAsync();

        await desk.Open().RunAsync(session => Task.Run(() => session.Add(new Supplier("C"))));
        Assert.Equal("Id,Name\n1,A\n3,C\n", desk.Text());
    }

    [Fact]
    public async Task A_save_keeps_a_link_and_the_permissions_of_its_file()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no Unix modes.");
            return;
        }

        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        await using var desk = new Desk().With("Id,Name\n", "Real");
        File.SetUnixFileMode(desk.PathOf("Real"), Private);
        File.CreateSymbolicLink(desk.PathOf(), desk.PathOf("Real"));

        await desk.AddAsync(new Supplier("A"));
        Assert.Equal(("Id,Name\n1,A\n", Private), (desk.Text("Real"), File.GetUnixFileMode(desk.PathOf("Real"))));
    }
}
