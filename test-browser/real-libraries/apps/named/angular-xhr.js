import { angularAppWith } from '../../page/angular.js';

export default angularAppWith();
