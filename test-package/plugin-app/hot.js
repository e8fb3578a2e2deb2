self.version = 'first';
import.meta.hot?.accept();
