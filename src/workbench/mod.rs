pub(crate) struct Server;
impl Server {
    pub(crate) fn bind(_: u16) -> std::io::Result<Self> {
        Ok(Self)
    }
    pub(crate) fn address(&self) -> String {
        String::new()
    }
    pub(crate) fn run(self, _: &crate::Budget) -> std::io::Result<()> {
        Ok(())
    }
}
