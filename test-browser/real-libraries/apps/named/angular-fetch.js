import { angularAppWith } from '../../page/angular.js';
// This needs the compiler, which the module above loads.
import { withFetch } from '@angular/common/http';

export default angularAppWith(withFetch());
