namespace Portolan.Files.Tests.Reading;

public sealed class BadInputTests
{
    [Theory]
    [InlineData(FileFormat.Csv, "Id,Name,PostCode\n1,\"A\nB\",x\n2,Secret\n", "line 4, column 3 (PostCode)", "2 fields")]
    [InlineData(FileFormat.Csv, "Id,Name\r1,Secret,B\r", "line 2, column 3", "3 fields")]
    [InlineData(FileFormat.Csv, "Id,Name\n1,A\n2,\"Secret", "line 3, column 2", "cut off")]
    [InlineData(FileFormat.Csv, "Id,Name\n1,\"Secret\" B\n", "line 2, column 2", "closing quote")]
    [InlineData(FileFormat.Csv, "Name,Id\nA,1\n\nSecret,1\n", "line 4, column 2 (Id)", "line 2 has the same Id")]
    [InlineData(FileFormat.Csv, "Id,Name\nSecret,A\n", "line 2, column 1 (Id)", "whole number")]
    [InlineData(FileFormat.Csv, "Id,Name\n,A\n", "line 2, column 1 (Id)", "required")]
    [InlineData(FileFormat.Csv, "Id,Name\n3000000000,A\n", "line 2, column 1 (Id)", "Int32")]
    [InlineData(FileFormat.Csv, "Id,Name\n1,Secret\0\n", "line 2, column 2 (Name)", "NUL")]
    [InlineData(FileFormat.Csv, "Id,Nmae\n1,A\n", "line 1, column 3", "lacks the column Name")]
    [InlineData(FileFormat.Csv, "Id,Name,NAME\n1,A,B\n", "line 1, column 3 (Name)", "twice")]
    [InlineData(FileFormat.Csv, "1,Secret\n", "line 1, column 1", "header")]
    [InlineData(FileFormat.Csv, "", "line 1, column 1", "cut off")]
    [InlineData(FileFormat.Csv, "Id,Name,Since\n1,A,45322\n", "line 2, column 3 (Since)", "Format the column as dates")]
    [InlineData(FileFormat.Csv, "PK\u0003\u0004", "line 1, column 1", "workbook")]
    [InlineData(FileFormat.Json, "[\n{\"Id\": 1, \"Name\": \"é\"},\n{\"Name\": \"é\", \"Id\": 1}]", "line 3, column 21 (Id)", "duplicate key")]
    [InlineData(FileFormat.Json, "[\n{\"Id\": 1, \"Name\": \"Secret", "line 2, column 26", "cut off")]
    [InlineData(FileFormat.Json, "[{\"Id\": 1, \"Name\": [\"Secret\"]}]", "line 1, column 20 (Name)", "one value")]
    [InlineData(FileFormat.Json, "[{\"Id\": 1}]", "line 1, column 2 (Name)", "required")]
    [InlineData(FileFormat.Json, "[{\"Id\": 1, \"id\": 2}]", "line 1, column 18 (Id)", "twice")]
    [InlineData(FileFormat.Json, "[{\"Id\": 1, \"Name\": \"\\ud800\"}]", "line 1, column 20", "surrogate")]
    [InlineData(FileFormat.Json, "{\"Id\": 1, \"Name\": \"A\", \"Tags\": []}", "line 1, column 1", "array")]
    [InlineData(FileFormat.Json, "[1]", "line 1, column 2", "object")]
    [InlineData(FileFormat.Json, "[] []", "line 1, column 4", "valid JSON")]
    [InlineData(FileFormat.Json, "", "line 1, column 1", "cut off")]
    [InlineData(FileFormat.Xml, "<r>\n<s><Id>Secret</Id></s></r>", "line 2, column 4 (Id)", "whole number")]
    [InlineData(FileFormat.Xml, "<r>\n<s Id='1' Name='A'/>\n<s Id='1' Name='B'/></r>", "line 3, column 4 (Id)", "duplicate key")]
    [InlineData(FileFormat.Xml, "<r>\n<s Id='1' Name='A'/>\n", "line 3, column 1", "cut off")]
    [InlineData(FileFormat.Xml, "<r><list><s Id='1' Name='A'/></list></r>", "line 1, column 4", "inside the root")]
    [InlineData(FileFormat.Xml, "<s><Id>1</Id><Name>A</Name></s>", "line 1, column 4", "inside the root")]
    [InlineData(FileFormat.Xml, "<r><s Id='1'><Name>&x;</Name></s></r>", "line 1, column 21", "well-formed")]
    [InlineData(FileFormat.Xml, "\n<!DOCTYPE r [<!ENTITY x 'Secret'>]><r><s Id='1'><Name>&x;</Name></s></r>", "line 2, column 1", "DTD")]
    public async Task A_bad_file_is_refused_by_line_and_column_and_left_alone(FileFormat format, string text, string place, string cause)
    {
        await using var desk = new Desk(format).With(text);

        var message = await desk.RefusalAsync();
        Assert.StartsWith($"{Path.GetFileName(desk.PathOf())}, {place}: ", message);
        Assert.Contains(cause, message);
        Assert.DoesNotContain("Secret", message);
    }

    [Fact]
    public async Task An_external_entity_is_never_read()
    {
        await using var desk = new Desk(FileFormat.Xml).With("Secret", "Other");
        desk.With($"<!DOCTYPE r [<!ENTITY x SYSTEM '{new Uri(desk.PathOf("Other"))}'>]><r><s Id='1'><Name>&x;</Name></s></r>");

        Assert.Contains("DTD", await desk.RefusalAsync());
    }

    [Fact]
    public async Task A_dangling_reference_names_both_files()
    {
        await using var desk = new Desk().With("Id,Name\n1,A\n").With("Id,Name,SupplierId\n1,Rope,1\n2,Tar,9\n", "Product");

        Assert.Matches(@"^Product.csv, line 3, column 3 \(SupplierId\): .*Supplier.csv", await desk.RefusalAsync());
    }

    [Fact]
    public async Task A_reference_that_an_edit_breaks_is_found_where_a_save_put_it()
    {
        await using var desk = new Desk();
        await desk.AddAsync(new Product("Rope", new Supplier("A")));
        await desk.AddAsync(new Product("Tar", new Supplier("B")));
        desk.With("Id,Name\n1,A\n");

        var error = await Assert.ThrowsAsync<StoreUnavailableException>(() => desk.RemoveAsync(1));
        Assert.StartsWith($"{desk.PathOf("Product")}, line 3, column 3 (SupplierId): ", error.Message);
    }

    [Fact]
    public async Task A_store_works_again_once_its_file_is_mended()
    {
        await using var desk = new Desk().With("Id,Name\nx,A\n");
        await desk.RefusalAsync();

        await desk.With("Id,Name\n1,A\n").AddAsync(new Supplier("B"));
        Assert.Equal("Id,Name\n1,A\n2,B\n", desk.Text());
    }

    [Theory]
    [InlineData(FileFormat.Json, "[{\"Id\": 1, \"Name\": \"A\", \"x\": ", "[", "128 levels")]
    [InlineData(FileFormat.Xml, "<r><s Id='1' Name='A'>", "<x>", "128 levels")]
    [InlineData(FileFormat.Csv, "Id,Name\n1,A", ",", "16384 fields")]
    public async Task Nesting_and_width_have_limits(FileFormat format, string start, string repeated, string limit)
    {
        await using var desk = new Desk(format).With(start + string.Concat(Enumerable.Repeat(repeated, 200_000)));

        Assert.Contains(limit, await desk.RefusalAsync());
    }

    [Fact]
    public async Task A_file_past_the_size_limit_is_refused_without_being_read()
    {
        await using var desk = new Desk();
        using (var sparse = File.Create(desk.PathOf()))
        {
            sparse.SetLength((256L << 20) + 1);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var reading = desk.ReadAsync();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
        Assert.Contains("MaxFileSize", (await Assert.ThrowsAsync<StoreUnavailableException>(() => reading)).Message);
    }

    [Fact]
    public async Task A_save_never_writes_a_file_that_is_too_large_to_read()
    {
        await using var desk = new Desk(options: new() { MaxFileSize = 50 }).With("Id,Name\n1,A\n");

        await Assert.ThrowsAsync<StoreUnavailableException>(() => desk.AddAsync(new Supplier(new('x', 50))));
        Assert.Equal("Id,Name\n1,A\n", desk.Text());
    }

    [Theory]
    [InlineData(FileFormat.Csv, "Id,Name,Credit,Extra", "\n#,A,1.234,#", "")]
    [InlineData(FileFormat.Json, "[", "{\"Id\":#,\"Name\":\"é\",\"key#\":1},", "]")]
    [InlineData(FileFormat.Xml, "<r>", "<s Id='#'><Name>A</Name><key#/></s>", "</r>")]
    public async Task Memory_grows_in_line_with_the_size(FileFormat format, string head, string row, string tail)
    {
        await AllocatedAsync(10);
        Assert.InRange(await AllocatedAsync(16_000) / await AllocatedAsync(2_000), 4, 12);

        async Task<double> AllocatedAsync(int count)
        {
            await using var desk = new Desk(format).With(head + string.Concat(Enumerable.Range(1, count).Select(i => row.Replace("#", $"{i}"))) + tail);
            var before = GC.GetAllocatedBytesForCurrentThread();
            var changing = desk.ChangeAsync(count, s => s.Name = "B");
            var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(changing.IsCompletedSuccessfully);
            return allocated;
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("/")]
    [InlineData("/below/it")]
    public async Task A_file_that_is_given_as_the_folder_is_named_as_one(string rest)
    {
        await using var desk = new Desk(FileFormat.Json).With("[]");
        await using var store = new DataStoreBuilder().UseFiles(desk.PathOf() + rest, FileFormat.Json).Map(new SupplierMap(), new ProductMap()).Build();
        await using var session = store.OpenSession();
        session.Add(new Supplier("A"));

        foreach (var use in new Func<Task>[] { () => store.Schema.CreateAsync(), () => store.Schema.CheckAsync(), () => session.Query<Supplier>().ToListAsync(), () => session.SaveAsync() })
        {
            Assert.StartsWith($"{desk.PathOf()} is a file, not a folder.", (await Assert.ThrowsAsync<StoreUnavailableException>(use)).Message);
        }

        Assert.Equal("[]", desk.Text());
    }

    [Fact]
    public async Task A_folder_in_the_place_of_a_file_is_named_as_one()
    {
        await using var desk = new Desk();
        Directory.CreateDirectory(desk.PathOf());

        Assert.StartsWith("Supplier.csv is a folder", await desk.RefusalAsync());
    }

    [Fact]
    public async Task A_link_to_nothing_is_not_blamed_on_other_programs()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link takes a privilege on Windows.");
        await using var desk = new Desk();
        File.CreateSymbolicLink(desk.PathOf(), "gone.csv");

        Assert.EndsWith("gone.csv'. Check that path, and any link that leads to it.", (await Assert.ThrowsAsync<StoreUnavailableException>(desk.ReadAsync)).Message);
    }

    [Fact]
    public async Task A_missing_folder_is_not_read_as_an_empty_store()
    {
        await using var desk = new Desk();
        Directory.Delete(desk.Folder);

        Assert.Contains("does not exist", (await Assert.ThrowsAsync<StoreUnavailableException>(desk.ReadAsync)).Message);
        await desk.Store.Schema.CreateAsync();
        Assert.Equal("", await desk.ReadAsync());
    }
}
